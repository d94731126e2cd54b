"""Every small fault of a few kinds that can be put into a module, one at a time.

mutmut runs only pytest and leaves constants alone, and Cosmic Ray starts a new interpreter for
each fault. Neither confuses one symbol with another, which is the usual slip in a formula.
"""

import ast
import copy
from collections.abc import Iterator
from typing import NamedTuple

OPERATORS: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
}
ALIKE = "i j, i t, t k, u w, a b, alpha beta, c1 c3, c1 c2, T1 T3, mu eta, start plan, after plan"
"""Pairs of names that are easily confused, where one function has both."""


class Mutant(NamedTuple):
    """A function or constant `name` with a fault at `lines`, which `label` shows."""

    name: str
    lines: range
    label: str
    definition: str


def definitions(source: str) -> dict[str, ast.stmt]:
    """Return the functions, classes and constants at the top level of a module."""
    found: dict[str, ast.stmt] = {}
    for node in ast.parse(source).body:
        match node:
            case ast.FunctionDef(name) | ast.ClassDef(name):
                found[name] = node
            case ast.Assign([ast.Name(name)]) if name.isupper():
                found[name] = node
    return found


def mutants(source: str) -> Iterator[Mutant]:
    for name, definition in definitions(source).items():
        if isinstance(definition, ast.ClassDef):
            continue
        names = {node.id for node in ast.walk(definition) if isinstance(node, ast.Name)}
        for node, statement in parts(definition, definition):
            for variant in variants(node, names):
                right, wrong = heading(statement), heading(replaced(statement, node, variant))
                text = ast.unparse(replaced(definition, node, variant))
                yield Mutant(name, span(statement), f"{right}  ->  {wrong}", text)


def parts(node: ast.AST, statement: ast.stmt) -> Iterator[tuple[ast.AST, ast.stmt]]:
    """Yield each node with the statement that it is in. Leave out types, asserts and messages."""
    if isinstance(node, ast.JoinedStr | ast.arg | ast.Assert):
        return
    if isinstance(node, ast.stmt):
        statement = node
    yield node, statement
    types = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        if child not in types:
            yield from parts(child, statement)


def variants(node: ast.AST, names: set[str]) -> Iterator[ast.AST]:
    """Yield the wrong nodes that could stand in the place of this one."""
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield ast.Constant(value + 1)
            if value > 0:
                yield ast.Constant(value - 1)
        case ast.Constant(float(value)):
            yield ast.Constant(value * 2 or 1.0)
            if value > 0:
                yield ast.Constant(value * 0.75)
        case ast.Name("min", ast.Load()):
            yield ast.Name("max")
        case ast.Name("max", ast.Load()):
            yield ast.Name("min")
        case ast.Name(name, ast.Load()):
            for pair in map(str.split, ALIKE.split(",")):
                if name in pair and names.issuperset(pair):
                    pair.remove(name)
                    yield ast.Name(pair[0])
        case ast.BinOp(op=op) | ast.BoolOp(op=op) if type(op) in OPERATORS:
            yield edited(node, op=OPERATORS[type(op)]())
        case ast.Compare(ops=[op]) if type(op) in OPERATORS:
            yield edited(node, ops=[OPERATORS[type(op)]()])
        case ast.Call(ast.Name("less"), [a, b]):  # a ≤ b for a < b
            yield ast.UnaryOp(ast.Not(), edited(node, args=[b, a]))
        case ast.If(test=test) | ast.While(test=test):
            yield edited(node, test=ast.UnaryOp(ast.Not(), test))
            yield edited(node, test=ast.Constant(False))
        case ast.AugAssign(target, op, value):
            yield edited(node, op=OPERATORS[type(op)]())
            yield ast.Assign([target], value, lineno=node.lineno)
        case ast.Break():
            yield ast.Continue()
        case ast.Continue():
            yield ast.Break()
        case ast.Expr(ast.Call()) | ast.Delete():
            yield ast.Pass()


def edited(node: ast.AST, **fields: object) -> ast.AST:
    result = copy.copy(node)
    vars(result).update(fields)
    return result


def replaced(tree: ast.AST, node: ast.AST, variant: ast.AST) -> ast.AST:
    """Return a copy of the tree with the variant in the place of the node."""
    return copy.deepcopy(tree, memo={id(node): variant})


def heading(statement: ast.AST) -> str:
    return ast.unparse(statement).splitlines()[0]


def span(statement: ast.stmt) -> range:
    return range(statement.lineno, (statement.end_lineno or statement.lineno) + 1)
