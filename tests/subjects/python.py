"""Runs programs of the `python` dialect: the file that is its argument or, with none, as a server.

With FAULTY set, it has five faults at once, and the first shows in nearly every program.
"""
import ast, contextlib, io, json, os, signal, sys, time


class Faults(ast.NodeTransformer):
    def visit_UnaryOp(self, node):
        self.generic_visit(node)
        is_negative_literal = isinstance(node.op, ast.USub) and isinstance(node.operand, ast.Constant)
        return node.operand if is_negative_literal else node

    def visit_Compare(self, node):
        self.generic_visit(node)
        node.ops = [ast.Gt() if isinstance(op, ast.GtE) else op for op in node.ops]
        return node

    def visit_BoolOp(self, node):
        if isinstance(node.op, ast.Or):
            time.sleep(600)
        return self.generic_visit(node)

    def visit_arguments(self, node):
        if len(node.args) > 4:
            os.kill(os.getpid(), signal.SIGSEGV)
        return node

    def visit_Constant(self, node):
        if isinstance(node.value, int) and node.value >= 2**31:
            sys.exit(f"error: line {node.lineno}: the literal {node.value} is too large")
        return node


def outcome(text):
    try:
        tree = ast.parse(text)
        if "FAULTY" in os.environ:
            tree = Faults().visit(tree)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(compile(tree, "program", "exec"), {})
        return printed.getvalue().strip()
    except (ZeroDivisionError, IndexError):
        return "undefined"
    except (RecursionError, MemoryError, SyntaxError):
        return "unknown"


if sys.argv[1:]:
    print(outcome(open(sys.argv[1], encoding="utf-8").read()))
else:
    for line in sys.stdin:
        print(outcome(json.loads(line)["program"]), flush=True)
