"""Seeded rational problems with round numbers, kinks, poles and holes, as text and as trees for ratios.gp."""
import json
from dataclasses import dataclass
from typing import Any

from round_problems import RoundNumbers

# A polynomial as text, or an operation and its operands.
Tree = Any
RELATIONS = [">=", ">", "==", "!="]


def text_of(tree: Tree) -> str:
    if isinstance(tree, str):
        return f"({tree})"
    operation, *operands = tree
    parts = [text_of(operand) for operand in operands]
    return f"({f' {operation} '.join(parts)})" if len(operation) == 1 else f"{operation}({', '.join(parts)})"


def gp_of(tree: Tree) -> str:
    return tree if isinstance(tree, str) else f"[{', '.join([json.dumps(tree[0]), *map(gp_of, tree[1:])])}]"


@dataclass
class RatioProblem:
    maximize: bool
    objective: Tree
    constraints: list[tuple[Tree, str]]

    def text(self) -> str:
        lines = [f"{text_of(tree)} {relation} 0" for tree, relation in self.constraints]
        return "\n".join([f"{'max' if self.maximize else 'min'} {text_of(self.objective)}", *lines])

    def _gp_constraints(self) -> str:
        return f"[{', '.join(f'[{gp_of(tree)}, {RELATIONS.index(relation)}]' for tree, relation in self.constraints)}]"

    def gp_call(self) -> str:
        return f"ratios({gp_of(['-', '0', self.objective] if self.maximize else self.objective)}, {self._gp_constraints()})"

    def gp_lists_call(self) -> str:
        zeros = self.objective
        if zeros[0] == "+" and zeros[1][0] == "sqrt":
            zeros = ["-", zeros[1][1], f"{zeros[2]}^2"]
        return f"lists({gp_of(self.objective)}, {self._gp_constraints()}, {gp_of(zeros)})"


def tree(source: RoundNumbers, depth: int) -> Tree:
    if depth == 0:
        return source.polynomial(2)
    operation = source.rng.choice(["+", "-", "*", "/", "/", "/", "abs", "abs", "min", "max"])
    operands = [tree(source, source.rng.randrange(depth)) for _ in range(1 if operation == "abs" else 2)]
    return [operation, *operands]


def ratio_problem(seed: int) -> RatioProblem:
    source = RoundNumbers(seed)
    rng = source.rng
    objective = tree(source, rng.randint(1, 3))
    if rng.random() < 0.15:
        objective = ["+", ["sqrt", objective], f"({source.number()})"]
    constraints = [
        (tree(source, rng.randint(0, 2)), rng.choice([">=", ">=", ">=", ">", ">", "==", "!="]))
        for _ in range(rng.choice([0, 1, 1, 2]))
    ]
    if rng.random() < 0.4:
        constraints += [(f"x + {rng.randint(0, 5)}", ">="), (f"{rng.randint(0, 5)} - x", rng.choice([">=", ">"]))]
    return RatioProblem(rng.random() < 0.4, objective, constraints)


def polynomial_problem(seed: int) -> RatioProblem:
    source = RoundNumbers(seed)
    relations = source.rng.choices([">=", ">=", ">", "=="], k=source.rng.choice([0, 0, 1, 2]))
    objective = source.polynomial(4)
    if source.rng.random() < 0.2:
        # Chebyshev series keep their basis, and long ones go through doubles.
        degree = source.rng.choice([2, 3, 5, 8, 12, 36])
        argument = source.rng.choice(["x", "x", "2*x - 1", "3 - x/2"])
        objective = (
            f"T({degree}, {argument}) + ({source.rng.choice(['0', '1', '-1', '1/2'])})*T({degree // 2}, {argument})"
        )
    return RatioProblem(False, objective, [(source.polynomial(2), relation) for relation in relations])
