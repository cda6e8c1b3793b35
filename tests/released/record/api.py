#!/usr/bin/env python3
"""Prints a Rust client of every documented item of `educt`, from the folder of rustdoc's JSON."""

import json
import sys
from pathlib import Path

CRATES = {path.stem: json.loads(path.read_text()) for path in Path(sys.argv[1]).glob("educt*.json")}
# Traits that no client can ask for.
UNNAMEABLE = {"Drop", "Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}
# Rustdoc gives the private module that defines an item, where a client needs the public one.
PUBLIC = {
    "arbitrary::unstructured::Unstructured": "arbitrary::Unstructured",
    "proptest::arbitrary::traits::Arbitrary": "proptest::arbitrary::Arbitrary",
    "proptest::strategy::traits::BoxedStrategy": "proptest::strategy::BoxedStrategy",
    "proptest::strategy::traits::Strategy": "proptest::strategy::Strategy",
    "quickcheck::arbitrary::Arbitrary": "quickcheck::Arbitrary",
    "serde_core::de::Deserialize": "serde::Deserialize",
    "serde_core::ser::Serialize": "serde::Serialize",
}
PRELUDE = set(
    "AsRef Box Clone Copy Default Eq Fn FnMut FnOnce From FromIterator Into IntoIterator Iterator "
    "Option Ord PartialEq PartialOrd Result Send Sized String Sync Unpin Vec".split()
)


def kind(node):
    return next(iter(node.items())) if isinstance(node, dict) else (node, None)


def exports(crate, module, prefix):
    """Each public item under `module`: its crate, its node and its public path."""
    for item in (crate["index"][str(i)] for i in module["inner"]["module"]["items"]):
        form, inner = kind(item["inner"])
        if form == "module":
            yield from exports(crate, item, f"{prefix}{item['name']}::")
        elif form == "use":
            yield *definition(crate["paths"][str(inner["id"])]), prefix + inner["name"]
        else:
            yield crate, item, prefix + item["name"]


def definition(summary):
    crate = CRATES[summary["path"][0]]
    same = (i for i, s in crate["paths"].items() if (s["path"], s["kind"]) == (summary["path"], summary["kind"]))
    return crate, crate["index"][next(same)]


class Client:
    """Writes the uses of one item."""

    def __init__(self, crate):
        self.crate, self.this = crate, None

    def items(self, ids):
        return [self.crate["index"][str(i)] for i in ids if i is not None]

    def path(self, path, bindings=()):
        summary = self.crate["paths"][str(path["id"])]
        parts = summary["path"]
        if summary["kind"] == "type_alias" and parts[0] in CRATES:
            crate, alias = definition(summary)
            return Client(crate).type(alias["inner"]["type_alias"]["type"])
        name = PUBLIC.get("::".join(parts), "::".join(parts))
        if parts[0] in ("core", "alloc", "std"):
            name = parts[-1] if parts[-1] in PRELUDE else f"std::{parts[1]}::{parts[-1]}"
        form, args = kind(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if form == "parenthesized":
            return f"{name}({', '.join(map(self.type, args['inputs']))}){self.returns(args['output'])}"
        given = [a.get("lifetime") or self.type(a["type"]) for a in args["args"]]
        given += [f"{c['name']} = {self.type(c['binding']['equality']['type'])}" for c in args["constraints"]]
        return name + angled(given + list(bindings))

    def type(self, node):
        match kind(node):
            case "generic", "Self":
                return self.this
            case ("generic" | "primitive"), name:
                return name
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", to:
                inner = self.type(to["type"])
                inner = f"({inner})" if " + " in inner else inner
                return f"&{to['lifetime'] or ''} {'mut ' * to['is_mutable']}{inner}"
            case "tuple", parts:
                return f"({''.join(self.type(part) + ',' for part in parts)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                return "dyn " + " + ".join(self.path(t["trait"]) for t in dynamic["traits"])
        raise ValueError(f"a type that this script cannot write: {node}")

    def returns(self, output):
        return f" -> {self.type(output)}" if output else ""

    def bounds(self, bounds):
        return " + ".join(b.get("outlives") or self.path(b["trait_bound"]["trait"]) for b in bounds)

    def generics(self, *scopes):
        """The parameters with their bounds, and the where-clause."""
        parameters, predicates = [], []
        for scope in scopes:
            for parameter in scope["params"]:
                form, inner = kind(parameter["kind"])
                if form == "const":
                    parameters.append(f"const {parameter['name']}: {self.type(inner['type'])}")
                elif not inner.get("is_synthetic"):
                    bounds = self.bounds(inner.get("bounds", []))
                    parameters.append(parameter["name"] + (bounds and f": {bounds}"))
            for predicate in (p["bound_predicate"] for p in scope["where_predicates"]):
                predicates.append(f"{self.type(predicate['type'])}: {self.bounds(predicate['bounds'])}")
        parameters.sort(key=lambda parameter: not parameter.startswith("'"))
        return angled(parameters), f" where {', '.join(predicates)}" if predicates else ""

    def function(self, path, function, *scopes):
        inputs = [self.type(sigma) for _, sigma in function["sig"]["inputs"]]
        output = self.returns(function["sig"]["output"])
        parameters, clause = self.generics(*scopes, function["generics"])
        pointer, constant = f"fn({', '.join(inputs)}){output}", "const " * function["header"]["is_const"]
        if not (parameters or constant or "impl " in pointer):
            return f"const _: {pointer} = {path};"
        # No pointer has a generic or opaque type, so a function of the same signature calls it.
        names = "abcdefgh"[: len(inputs)]
        formals = ", ".join(f"{x}: {sigma}" for x, sigma in zip(names, inputs))
        name = path.split("::")[-1]
        return f"{constant}fn {name}{parameters}({formals}){output}{clause} {{ {path}({', '.join(names)}) }}"

    def member(self, owner, item, *scopes):
        form, inner = kind(item["inner"])
        if form == "function":
            return self.function(f"{owner}::{item['name']}", inner, *scopes)
        return f"const _: {self.type(inner['type'])} = {owner}::{item['name']};"

    def implementations(self, path, ids):
        traits = {}
        for impl in (item["inner"]["impl"] for item in self.items(ids)):
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            self.this, members = self.type(impl["for"]), self.items(impl["items"])
            if not impl["trait"]:
                yield from (self.member(path, item, impl["generics"]) for item in members)
            elif impl["trait"]["path"].split("::")[-1] not in UNNAMEABLE:
                types = [(m["name"], m["inner"]["assoc_type"]["type"]) for m in members if "assoc_type" in m["inner"]]
                bound = self.path(impl["trait"], [f"{name} = {self.type(sigma)}" for name, sigma in types])
                if "<& " in bound:
                    bound = "for<'x> " + bound.replace("<& ", "<&'x ")
                # A client cannot name what the inner crates keep to themselves.
                if "educt_" not in bound + self.this:
                    traits.setdefault((self.this, *self.generics(impl["generics"])), []).append(bound)
        for i, ((this, parameters, clause), bounds) in enumerate(traits.items()):
            yield f"fn traits_{i}{parameters}(x: {this}) -> impl {' + '.join(sorted(bounds))}{clause} {{ x }}"

    def fields(self, path, shape, item):
        """Reads each field at its exact type and, if a client may, builds the value from them all."""
        form, inner = kind(shape)
        ids = inner if form == "tuple" else inner["fields"] if inner else []
        fields = [(field["name"], self.type(field["inner"]["struct_field"])) for field in self.items(ids)]
        hidden = None in ids or (form != "tuple" and inner and inner["has_stripped_fields"])
        is_open = hidden or "non_exhaustive" in item["attrs"]
        names = [f"x{name}" if name.isdigit() else name for name, _ in fields]
        if form == "tuple":
            pattern = f"{path}({', '.join(names + ['..'] * bool(is_open))})"
        else:
            pattern = f"{path} {{ {', '.join(names + ['..'] * bool(is_open))} }}" if inner else path
        checks = [f"exactly::<{sigma}>(&raw const {x});" for x, (_, sigma) in zip(names, fields)]
        return pattern, " ".join(checks), is_open

    def struct(self, path, item, inner):
        pattern, checks, is_open = self.fields(path, inner["kind"], item)
        if checks or not is_open:
            built = ("", "") if is_open else (f" -> {path}", pattern)
            yield f"fn fields(x: {path}){built[0]} {{ let {pattern} = x; {checks} {built[1]} }}"
        yield from self.implementations(path, inner["impls"])

    def enum(self, path, item, inner):
        arms = []
        for variant in self.items(inner["variants"]):
            pattern, checks, is_open = self.fields(f"{path}::{variant['name']}", variant["inner"]["variant"]["kind"], variant)
            arms.append(f"{pattern} => {{ {checks} {'unreachable!()' if is_open else pattern} }}")
        if inner["has_stripped_variants"] or "non_exhaustive" in item["attrs"]:
            arms.append("other => other")
        yield f"fn variants(x: {path}) -> {path} {{ match x {{ {' '.join(arms)} }} }}"
        yield from self.implementations(path, inner["impls"])

    def trait(self, path, item, inner):
        self.this, members = "Least", self.items(inner["items"])
        methods = []
        for member in members:
            function = member["inner"]["function"]
            if not function["has_body"]:
                formals = ["&self" if x == "self" else f"_: {self.type(sigma)}" for x, sigma in function["sig"]["inputs"]]
                methods.append(f"fn {member['name']}({', '.join(formals)}){self.returns(function['sig']['output'])} {{ unreachable!() }}")
        yield f"struct Least; impl {path} for Least {{ {' '.join(methods)} }}"
        yield from (self.member(f"<Least as {path}>", member) for member in members)
        if inner["is_dyn_compatible"]:
            yield f"fn object(x: &dyn {path}) -> &(impl {self.bounds(inner['bounds']) or 'Sized'} + ?Sized) {{ x }}"
        yield from self.implementations(path, inner["implementations"])

    def uses(self, path, item):
        match kind(item["inner"]):
            case "function", function:
                return [self.function(f"educt::{path}", function)]
            case "type_alias", alias:
                return [f"const _: fn({path}) -> {self.type(alias['type'])} = |x| x;"]
            case form, inner:
                return list(getattr(self, form)(path, item, inner))


def angled(parts):
    return f"<{', '.join(parts)}>" if parts else ""


ROOT = CRATES["educt"]
ITEMS = sorted(exports(ROOT, ROOT["index"][str(ROOT["root"])], ""), key=lambda export: export[2])
PUBLIC |= {"::".join(crate["paths"][str(item["id"])]["path"]): path for crate, item, path in ITEMS}

print(f"//! A client of every documented item of educt {ROOT['crate_version']}, written by `record/api.py`.\n")
print("use crate::exactly;\nuse educt::*;")
for crate, item, path in ITEMS:
    module = "".join(f"_{c.lower()}" if c.isupper() else c for c in path.replace("::", "")).strip("_")
    print(f"\nmod uses_{module} {{ use super::*;", *Client(crate).uses(path, item), "}", sep="\n")
