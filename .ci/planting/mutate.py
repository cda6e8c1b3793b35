"""Lists the mechanical mutants of a Rust file that rustfmt has laid out.

It reads tokens and brackets, and no grammar. What it takes for an expression may be a type or a pattern; such
a mutant does not compile, and is dropped later.
"""

import re
from dataclasses import dataclass, field

from planted import Edit

TOKEN = re.compile(
    r"""//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.[^']*|[^'\\])'|'?\w+|\.\.=?|::|[-=]>|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S""",
    re.DOTALL,
)
OPERATORS = {
    "+": ["-"], "-": ["+"], "*": ["+"], "/": ["*"], "%": ["/"], "&": ["|"], "|": ["&"], "^": ["|"],
    "<<": [">>"], ">>": ["<<"], "==": ["!="], "!=": ["=="], "&&": ["||"], "||": ["&&"],
    "<": ["<=", ">="], "<=": ["<", ">"], ">": [">=", "<="], ">=": [">", "<"],
}  # fmt: skip
ASSIGNMENTS = {"+=": "-=", "-=": "+=", "|=": "&=", "&=": "|="}
PAIRS = [("min", "max"), ("any", "all"), ("first", "last"), ("is_some", "is_none"), ("checked_add", "checked_sub")]
METHODS = dict(PAIRS) | {b: a for a, b in PAIRS}
# Nothing on one side of these binds to an operator on the other.
BOUNDS = {*", ; : = => .. ..= { if else while match return break in let for".split(), *ASSIGNMENTS}
# Statements that only report, and so cannot change an outcome.
REPORTS = re.compile(r"[\w.]*\.(fire\w*|note|record|trace|rules\.insert)\(")


@dataclass
class Token:
    """A token, or a pair of brackets with the tokens inside."""

    text: str
    start: int
    end: int
    inside: list = field(default_factory=list)


@dataclass(frozen=True)
class Mutant:
    change: str
    edit: Edit


def parse(text):
    path = [Token("", 0, len(text))]
    for match in TOKEN.finditer(text):
        if match[0] in (")", "]", "}"):
            path.pop().end = match.end()
        elif not match[0].startswith("//"):
            path[-1].inside.append(token := Token(match[0], *match.span()))
            if token.text in ("(", "[", "{"):
                path.append(token)
    return path[0]


def brief(code):
    code = " ".join(code.split())
    return code if len(code) <= 60 else code[:59] + "…"


class Mutator:
    def __init__(self, file, text):
        self.file, self.text = file, text.split("#[cfg(test)]\nmod tests {")[0]
        self.constants = set(re.findall(r"const (\w+): \w+ = \d", self.text))
        self.mutants = []

    def add(self, kind, at, span, new):
        old = self.text[span[0].start : span[-1].end]
        line, column = self.text.count("\n", 0, at.start) + 1, at.start - self.text.rfind("\n", 0, at.start)
        name = f"{self.file.split('/src/')[1]}:{line}:{column}:{kind}"
        change = f"{brief(old)}  ->  {brief(new) or 'nothing'}"
        if len(span) == 1:
            change += "  in  " + brief(self.text.split("\n")[line - 1])
        self.mutants.append(Mutant(change, Edit(name, self.file, span[0].start, span[-1].end, new)))

    def replace(self, kind, token, span, new):
        if span:
            before, after = self.text[span[0].start : token.start], self.text[token.end : span[-1].end]
            self.add(kind, token, span, before + new + after)

    def is_binary(self, tokens, i):
        """rustfmt puts a space on both sides of a binary operator, and not of `<` in a type or `|` in a closure."""
        token = tokens[i]
        spaced = self.text[token.start - 1].isspace() and self.text[token.end].isspace()
        return token.text in OPERATORS and spaced and i > 0 and tokens[i - 1].text not in BOUNDS | {"move"}

    def expression(self, tokens, i):
        """The whole expression around a token, up to the nearest operators that bind less tightly."""
        logical = tokens[i].text in ("&&", "||")

        def ends(j):
            if not 0 <= j < len(tokens) or tokens[j].text in BOUNDS:
                return True
            if tokens[j].text in ("|", "||") and not self.is_binary(tokens, j):
                return True
            return tokens[j].text in ("&&", "||") and not logical

        first = last = i
        while not ends(first - 1):
            first -= 1
        while not ends(last + 1):
            last += 1
        span = tokens[first : last + 1]
        is_cut = span[0].text in (".", "?") or self.is_binary(tokens, first) or span[-1].text in OPERATORS
        # In `if let P = e && c`, the text after `=` is no expression.
        is_chain = logical and first > 0 and tokens[first - 1].text == "="
        is_pattern = tokens[i].text == "|" and any(t.text in ("=>", "if", "=") for t in tokens[last + 1 : last + 2])
        return None if is_cut or is_chain or is_pattern else span

    def condition(self, tokens, i):
        rest = tokens[i + 1 :]
        span = rest[: next((j for j, token in enumerate(rest) if token.text in ("{", "=>")), len(rest))]
        if span and all(token.text != "let" for token in span):
            self.add("negate", tokens[i], span, f"!({self.text[span[0].start : span[-1].end]})")

    def statements(self, tokens):
        first = 0
        for i, token in enumerate(tokens):
            if token.text == ";":
                yield tokens[first : i + 1]
                first = i + 1
            elif token.text == "{" and tokens[first].text in ("if", "for", "while", "loop", "match"):
                if all(after.text not in ("else", ".", "=") for after in tokens[i + 1 : i + 2]):
                    first = i + 1

    def block(self, tokens):
        """Mutates whole statements, and gives the tokens of those to be left alone."""
        for span in self.statements(tokens):
            if span[0].text in ("const", "use") or REPORTS.match(self.text, span[0].start):
                yield from span
            elif span[0].text != "let" and len(span) > 1:
                self.add("drop", span[0], span, "")
                for token in span:
                    if token.text in ASSIGNMENTS:
                        self.replace("assignment", token, span, ASSIGNMENTS[token.text])

    def code(self, group):
        tokens = group.inside
        skipped = {token.start for token in self.block(tokens)} if group.text == "{" else ()
        for i, token in enumerate(tokens):
            if token.start in skipped:
                continue
            after_dot = i > 0 and tokens[i - 1].text == "."
            if self.is_binary(tokens, i):
                for nth, new in enumerate(OPERATORS[token.text]):
                    self.replace(["operator", "reverse"][nth], token, self.expression(tokens, i), new)
            elif token.text in METHODS and after_dot:
                self.replace("method", token, self.expression(tokens, i), METHODS[token.text])
            elif token.text in ("if", "while"):
                self.condition(tokens, i)
            elif token.text in ("true", "false"):
                self.add("truth", token, [token], f"!{token.text}")
            elif (token.text[0].isdigit() and not after_dot) or token.text in self.constants:
                self.add("plus-one", token, [token], f"{token.text} + 1")
                if not re.fullmatch(r"0(_\w+)?", token.text):
                    self.add("minus-one", token, [token], f"{token.text} - 1")
            self.code(token)

    def items(self, group):
        """Finds the code: the bodies of functions, and the closures in a constant of the type `Self`."""
        head = []
        for token in group.inside:
            if token.text == "{":
                if "fn" in head or head[-2:] == ["=", "Self"]:
                    self.code(token)
                elif {"impl", "trait", "mod"} & set(head):
                    self.items(token)
            head = [] if token.text in ("{", ";") else [*head, token.text]


def mutants(file, text):
    mutator = Mutator(file, text)
    mutator.items(parse(mutator.text))
    return mutator.mutants
