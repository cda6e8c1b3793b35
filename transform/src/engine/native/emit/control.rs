//! Branches, checks, and the places where paths meet.

use super::super::ir::{Label, Miss, Need, Op, Operand, Register, Relation, Step, Test};
use super::Emitter;
use super::record::{Entry, Held, INSTRUCTIONS_IN_A_STEP, State};
use crate::engine::Word;
use crate::engine::word::{KIND, MARK, Object};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, Value};
use std::collections::{BTreeMap, BTreeSet};

/// An open block, and what is known at its end.
pub(super) type Edge = (Block, State);

/// What all agree on, if they do.
fn common<T: PartialEq>(edges: &[Edge], part: impl Fn(&State) -> T) -> Option<T> {
    let first = part(&edges[0].1);
    edges.iter().all(|(_, state)| part(state) == first).then_some(first)
}

impl Emitter<'_> {
    /// Ends the current path, to take it up later.
    pub(super) fn leave(&mut self) -> Edge {
        self.is_reachable = false;
        (self.cursor.current_block().expect("code is being added"), self.state.clone())
    }

    pub(super) fn resume(&mut self, (block, state): Edge) {
        self.cursor.goto_bottom(block);
        (self.state, self.is_reachable) = (state, true);
    }

    /// Goes to `block` if `condition` is not zero, and otherwise on.
    pub(super) fn branch(&mut self, condition: Value, block: Block, arguments: &[BlockArg]) {
        let next = self.block();
        self.cursor.ins().brif(condition, block, arguments, next, &[]);
        self.cursor.goto_bottom(next);
    }

    /// The path on which `condition` is not zero. The current path is the other.
    pub(super) fn fork(&mut self, condition: Value) -> Edge {
        let block = self.block();
        self.branch(condition, block, &[]);
        (block, self.state.clone())
    }

    pub(super) fn miss_if(&mut self, condition: Value, miss: Miss) {
        match miss {
            Miss::Exit | Miss::Rarely(_) => {
                let checkpoint = self.checkpoint();
                self.branch(condition, checkpoint, &[]);
            }
            Miss::Jump(label) => {
                let edge = self.fork(condition);
                self.edges.entry(label).or_default().push(edge);
            }
        }
    }

    /// Lets these paths and the current one go on together, at the step of this index.
    pub(super) fn join(&mut self, mut edges: Vec<Edge>, step: usize) {
        if self.is_reachable {
            edges.push(self.leave());
        }
        if edges.len() <= 1 {
            return edges.into_iter().for_each(|edge| self.resume(edge));
        }
        // Paths differ by only a few uncharged instructions, so none goes far unpaid.
        let least = edges.iter().map(|(_, state)| state.uncharged).min().unwrap_or(0);
        for edge in &mut edges {
            if edge.1.uncharged > least + 4 * INSTRUCTIONS_IN_A_STEP {
                self.resume(edge.clone());
                self.state.uncharged -= least;
                self.charge();
                *edge = self.leave();
            }
        }
        let (block, mut arguments) = (self.block(), vec![Vec::new(); edges.len()]);
        let mut meet = |this: &mut Self, word: &dyn Fn(&mut Self) -> Value| {
            for (edge, arguments) in edges.iter().zip(&mut arguments) {
                this.resume(edge.clone());
                arguments.push(BlockArg::Value(word(this)));
            }
            this.parameter(block)
        };
        let mut state = State {
            held: Default::default(),
            base: common(&edges, |state| state.base)
                .unwrap_or_else(|| (meet(self, &|this| this.address(0)), 0)),
            fuel: common(&edges, |state| state.fuel)
                .unwrap_or_else(|| meet(self, &|this| this.state.fuel)),
            uncharged: least,
            checkpoint: common(&edges, |state| state.checkpoint).flatten(),
            has_room: edges.iter().all(|(_, state)| state.has_room),
            heap: common(&edges, |state| state.heap).flatten(),
            top: common(&edges, |state| state.top).flatten(),
            followed: None,
        };
        let held = edges.iter().flat_map(|(_, state)| &state.held).map(|entry| entry.register);
        for register in BTreeSet::from_iter(held.filter(|&r| self.live.before(step, r))) {
            let entries = || edges.iter().map(|(_, state)| state.entry(register));
            let is_stored = entries().flatten().all(|entry| entry.is_stored);
            let word = match common(&edges, |state| state.entry(register).map(|entry| entry.word)) {
                Some(Some(word)) => word,
                _ if is_stored && entries().any(|entry| entry.is_none()) => continue,
                _ => Held::Value(meet(self, &|this| this.get(register))),
            };
            state.held.push(Entry { register, word, is_stored });
        }
        for ((from, _), arguments) in edges.iter().zip(&arguments) {
            self.cursor.goto_bottom(*from);
            self.cursor.ins().jump(block, arguments);
        }
        self.resume((block, state));
    }

    /// Cranelift lays the path on which a condition fails next in line. That should be the loop's.
    pub(super) fn jump_if(&mut self, test: Test, label: Label) {
        let edge = if self.ends_loop() {
            let (code, a, b) = self.comparison(test);
            let fails = self.cursor.ins().icmp(code.complement(), a, b);
            let (out, on) = (self.fork(fails), self.leave());
            self.resume(out);
            on
        } else {
            let holds = self.test(test);
            self.fork(holds)
        };
        self.edges.entry(label).or_default().push(edge);
    }

    /// Whether the routine is a loop, which the next steps leave with no further choice. One that also
    /// calls itself ends at least as often as it goes round.
    fn ends_loop(&self) -> bool {
        let mut rest = self.routine.steps[self.here + 1..].iter().map(|step| &step.op);
        let last = rest.find(|op| !op.goes_on() || matches!(op, Op::Branch(..) | Op::Switch(..)));
        let recurses =
            |step: &Step| matches!(step.op, Op::Call(_, _, callee, _) if callee == self.index);
        self.head.is_some()
            && matches!(last, Some(Op::Return(_)))
            && !self.routine.steps.iter().any(recurses)
    }

    pub(super) fn test(&mut self, test: Test) -> Value {
        let (code, a, b) = self.comparison(test);
        self.cursor.ins().icmp(code, a, b)
    }

    fn comparison(&mut self, Test(a, relation, b): Test) -> (IntCC, Value, Value) {
        let a = self.get(a);
        if let (Relation::OtherConstructor, Operand::Word(data)) = (relation, b) {
            let constructor = self.cursor.ins().ireduce(I32, a);
            return (IntCC::NotEqual, constructor, self.cursor.ins().iconst(I32, data));
        }
        let code = match relation {
            Relation::Eq => IntCC::Equal,
            Relation::Ne | Relation::OtherConstructor => IntCC::NotEqual,
            Relation::Lt => IntCC::SignedLessThan,
            Relation::Le => IntCC::SignedLessThanOrEqual,
            Relation::Gt => IntCC::SignedGreaterThan,
            Relation::Ge => IntCC::SignedGreaterThanOrEqual,
        };
        (code, a, self.operand(b))
    }

    pub(super) fn switch(&mut self, data: Register, first: u32, labels: &[Label]) {
        let data = self.get(data);
        let low = self.cursor.ins().ireduce(I32, data);
        let constructor = self.cursor.ins().ushr_imm_u(low, i64::from(KIND.count_ones()));
        let distance = self.cursor.ins().iadd_imm_s(constructor, -i64::from(first));
        let mut blocks = BTreeMap::new();
        for &label in labels {
            blocks.entry(label).or_insert_with(|| self.block());
        }
        let next = self.block();
        let mut go = |block| self.cursor.func.dfg.block_call(block, &[]);
        let (otherwise, table) = (go(next), Vec::from_iter(labels.iter().map(|l| go(blocks[l]))));
        let table = self.cursor.func.create_jump_table(JumpTableData::new(otherwise, &table));
        self.cursor.ins().br_table(distance, table);
        self.cursor.goto_bottom(next);
        for (label, block) in blocks {
            self.edges.entry(label).or_default().push((block, self.state.clone()));
        }
    }

    /// Not zero unless the low bits of `word` are `kind`.
    pub(super) fn is_not(&mut self, word: Value, kind: i64) -> Value {
        let difference = self.cursor.ins().iadd_imm_s(word, -kind);
        self.cursor.ins().band_imm_u(difference, KIND)
    }

    pub(super) fn is_zero(&mut self, value: Value) -> Value {
        self.cursor.ins().icmp_imm_u(IntCC::Equal, value, 0)
    }

    pub(super) fn require(&mut self, register: Register, need: Need, miss: Miss) {
        let word = self.get(register);
        let fails = match need {
            Need::Small => self.cursor.ins().band_imm_u(word, 1),
            Need::Cell => self.is_not(word, Object::Cell as i64),
            Need::Truth => {
                let either = self.cursor.ins().bor_imm_u(word, Word::TRUE.0 ^ Word::FALSE.0);
                self.cursor.ins().icmp_imm_u(IntCC::NotEqual, either, Word::TRUE.0)
            }
            Need::List => {
                let is_other = self.is_not(word, Object::Cell as i64);
                let from_nil = self.cursor.ins().bxor_imm_u(word, Word::NIL.0);
                self.cursor.ins().select(is_other, from_nil, is_other)
            }
            Need::Value => {
                let is_value = self.is_not(word, Object::Suspension as i64);
                self.is_zero(is_value)
            }
        };
        self.miss_if(fails, miss);
    }

    /// Only two different references call for a look at the heap.
    pub(super) fn comparable(&mut self, a: Register, b: Register, miss: Miss) {
        let [a, b] = [a, b].map(|register| self.get(register));
        if let Miss::Exit = miss {
            self.checkpoint();
        }
        let both = self.cursor.ins().band(a, b);
        let are_odd = self.cursor.ins().band_imm_u(both, 1);
        let (odd, even) = (self.fork(are_odd), self.leave());
        self.resume(odd);
        let mut undecided = self.cursor.ins().bxor(a, b);
        for word in [a, b] {
            let is_reference = self.is_not(word, MARK);
            undecided = self.cursor.ins().select(is_reference, undecided, is_reference);
        }
        self.miss_if(undecided, miss);
        self.join(vec![even], self.here + 1);
    }
}
