//! Faults in the step from Id Nouveau's surface forms to core Cid. Each edits the program just before
//! or just after the sound desugaring.

use super::edit_each;
use crate::evaluate::builtin::unsupported;
use crate::papers::mutants::Mutant;
use crate::{Answer, Error, Program};
use educt_semantics::budget::Meter;
use educt_semantics::cid::{self, Body, Expr, Func, Kind};
use educt_semantics::language::Language::Cid;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use educt_transform::cid_machine;
use recursive::recursive;

pub(super) const MUTANTS: &[Mutant] = &[
    Mutant {
        name: "desugaring/hoisted-arguments",
        description: "The definitions that pack a call's arguments are hoisted out of its branch",
        language: Cid,
        witness: "def two(x) = {x = 2}; def k(a, b) = a; if true then 0 else k(1, two(1))",
        evaluate: |program, meter| before(program, meter, |part| hoist(part, packed_in_branches)),
    },
    Mutant {
        name: "desugaring/eager-and",
        description: "`and` and `or` impose the constraints of their right side in any case",
        language: Cid,
        witness: "def two(x) = {x = 2; in true}; true or two(1)",
        evaluate: |program, meter| before(program, meter, |part| hoist(part, right_sides)),
    },
    Mutant {
        name: "desugaring/shared-locals",
        description: "A name that occurs only inside a loop is one variable for all turns",
        language: Cid,
        witness: "{for i from 1 to 2 do t = i od; in 0}",
        evaluate: |program, meter| before(program, meter, share_locals),
    },
    Mutant {
        name: "desugaring/test-last",
        description: "A loop runs its first turn before it tests, like §3's `new-fill-even`",
        language: Cid,
        witness: "{for i from 1 to 0 do x = 1 od; in x}",
        evaluate: |program, meter| after(program, meter, enter_loops_at_the_turn),
    },
    Mutant {
        name: "desugaring/last-turn",
        description: "A loop stops before its upper bound",
        language: Cid,
        witness: "{for i from 1 to 1 do x = 1 od; in x}",
        evaluate: |program, meter| after(program, meter, exclude_upper_bounds),
    },
    Mutant {
        name: "desugaring/substituted-array",
        description: "`x = array(n)` is substituted for x, which §7 warns against",
        language: Cid,
        witness: "{x = array(1); x[1] = 1; in x}",
        evaluate: |program, meter| after(program, meter, substitute_arrays),
    },
];

/// Runs the program with `edit` applied to each of its bodies and loops.
fn before(program: &Program, meter: &Meter, edit: fn(&mut Term)) -> Answer {
    let mut term = program.syntax().clone();
    for item in term.operands.iter_mut() {
        let body = if item.as_definition().is_some() { &mut item.operands[0] } else { item };
        if body.form != Form::Block {
            *body = Term::new(Form::Block, [body.clone()]);
        }
        edit_each(body, &mut |part| {
            if matches!(part.form, Form::Block | Form::For(_)) {
                edit(part);
            }
        });
    }
    Ok(cid_machine::run(&cid::check(&term, &Default::default()).map_err(Error::from)?, meter))
}

fn after(program: &Program, meter: &Meter, edit: fn(&mut cid::Program)) -> Answer {
    let mut core = program.cid().ok_or_else(|| unsupported(program))?.clone();
    edit(&mut core);
    Ok(cid_machine::run(&core, meter))
}

/// Where the statements of a block or a loop begin.
fn first_statement(part: &Term) -> usize {
    if part.form == Form::Block { 0 } else { 2 }
}

/// Replaces an expression by a name for it.
type Namer<'a> = &'a mut dyn FnMut(&mut Term);

/// Names the expressions that `select` picks at each node, in definitions that always run.
fn hoist(part: &mut Term, select: fn(&mut Term, Namer)) {
    let (first, mut hoisted) = (first_statement(part), Vec::new());
    // The size tells a loop's names from those of the body around it.
    let scope = part.size();
    let mut name = |e: &mut Term| {
        let x = Term::name(format!("_hoisted_{scope}_{}", hoisted.len()));
        hoisted.push(Term::new(Form::Equation, [x.clone(), std::mem::replace(e, x)]));
    };
    for statement in &mut part.operands[first..] {
        if !matches!(statement.form, Form::For(_)) {
            edit_each(statement, &mut |e| select(e, &mut name));
        }
    }
    part.operands.splice(first..first, hoisted);
}

fn packed_in_branches(e: &mut Term, name: Namer) {
    if let Form::Op(Op::If | Op::And | Op::Or) = e.form {
        for branch in &mut e.operands[1..] {
            edit_each(branch, &mut |e| {
                if matches!(e.form, Form::Call(_)) && e.operands.len() > 1 {
                    e.operands.iter_mut().for_each(&mut *name);
                }
            });
        }
    }
}

fn right_sides(e: &mut Term, name: Namer) {
    if let (Form::Op(Op::And | Op::Or), [_, right]) = (&e.form, e.operands.as_mut_slice()) {
        name(right);
    }
}

/// A mention outside its loop makes a name shared.
fn share_locals(part: &mut Term) {
    let loops = part.operands.iter().filter(|statement| matches!(statement.form, Form::For(_)));
    let names = loops.flat_map(Term::subterms).filter(|e| matches!(e.form, Form::Name(_)));
    let mentions: Vec<_> =
        names.map(|x| Term::new(Form::Equation, [x.clone(), x.clone()])).collect();
    let first = first_statement(part);
    part.operands.splice(first..first, mentions);
}

#[recursive]
fn edit_expression(e: &mut Expr, edit: &mut dyn FnMut(&mut Expr)) {
    e.operands_mut().iter_mut().for_each(|operand| edit_expression(operand, edit));
    edit(e);
}

fn bodies(core: &mut cid::Program) -> impl Iterator<Item = &mut Body> {
    core.functions.iter_mut().map(|f| &mut f.body).chain([&mut core.main])
}

/// A loop's test is named after it, and its turn is the next function.
fn is_loop(function: &cid::Function) -> bool {
    function.name.ends_with("_loop")
}

/// A turn goes on to the test in its result. Every other call of a test is a statement.
fn enter_loops_at_the_turn(core: &mut cid::Program) {
    let tests: Vec<_> = core.functions.iter().map(is_loop).collect();
    for definition in bodies(core).flat_map(|body| &mut body.definitions) {
        match &mut definition.expression.kind {
            Kind::Apply(f, _) if tests[f.index()] => *f = Func(f.0 + 1),
            _ => {}
        }
    }
}

fn exclude_upper_bounds(core: &mut cid::Program) {
    for test in core.functions.iter_mut().filter(|f| is_loop(f)) {
        edit_expression(&mut test.body.result, &mut |e| {
            if let Kind::Op(op, _) = &mut e.kind {
                *op = Op::Ge;
            }
        });
    }
}

fn substitute_arrays(core: &mut cid::Program) {
    for Body { definitions, result, .. } in bodies(core) {
        edit_expression(result, &mut |e| {
            let allocates = |d: &&cid::Definition| {
                e.kind == Kind::Var(d.variable) && matches!(d.expression.kind, Kind::Array(_))
            };
            if let Some(definition) = definitions.iter().find(allocates) {
                *e = definition.expression.clone();
            }
        });
    }
}
