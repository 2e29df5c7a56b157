"""Closed forms, written once in the language of claims. Proofs and the SymPy expressions both come from here."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ._evaluate import Evaluator, Undefined
from ._syntax import LOOPS, Node, parse


class Form(NamedTuple):
    """function(arguments) equals `value` wherever `domain` holds."""

    function: str
    arguments: tuple[str, ...]
    source: str
    domain: Node
    value: Node


def _form(call: str, source: str, domain: str, value: str) -> Form:
    function, arguments = call.rstrip(")").split("(")
    return Form(function, tuple(arguments.split(", ")), source, parse(domain, "condition"), parse(value))


_EQUAL = "m == n and (n*d) % 1 == 0"
FORMS = {
    "equal one-sided": _form(
        "P1(m, n, d)", "Gnedenko and Korolyuk's formula, Hodges (2.3)", _EQUAL, "C(2*n, n - n*d)/C(2*n, n)"
    ),
    "one path": _form("P1(m, n, d)", "the single ordering with D+ = 1", "d == 1", "1/C(m + n, n)"),
    "multiple": _form(
        "P1(m, n, d)", "Korolyuk's theorem", "(m/n) % 1 == 0 and (m*d) % 1 == 0 and d > 0", "N(m*d, n, m/n)/C(m + n, n)"
    ),
    "two paths": _form("P2(m, n, d)", "the two orderings with D = 1", "d == 1", "2/C(m + n, n)"),
    "equal far": _form(
        "P2(m, n, d)", "the first term of Hodges (2.4)", f"{_EQUAL} and 2*d > 1", "2*C(2*n, n - n*d)/C(2*n, n)"
    ),
    "equal two-sided": _form(
        "P2(m, n, d)",
        "the reflection sum, Hodges (2.4)",
        f"{_EQUAL} and d > 0",
        "2*Sum((-1)**(k + 1)*C(2*n, n - k*n*d), (k, 1, floor(1/d)))/C(2*n, n)",
    ),
    "far": _form("P2(m, n, d)", "P2 = 2 P1 where no path meets both boundaries", "2*d > 1", "2*P1(m, n, d)"),
    "between": _form(
        "between(m, n, a, b)",
        "the two-mirror sum, Hodges (4.11)",
        "a % 1 == 0 and b % 1 == 0 and -b < 0 < a and -b < m - n < a",
        "Sum(C(m + n, n + k*(a + b)) - C(m + n, n + a + k*(a + b)), (k, -(m + n), m + n))",
    ),
    "I": _form("I(a, y)", "Hodges (4.2)", "y >= 0", "C(a + 2*y - 1, y) - C(a + 2*y - 1, y - 1)"),
    "J": _form("J(a, y)", "Hodges' series for J", "y >= 0", "Sum((-1)**k*I((2*k + 1)*a, y - k*a), (k, 0, floor(y/a)))"),
    "N": _form(
        "N(a, n, p)",
        "Korolyuk's sum",
        "a <= n*p",
        "Sum(a/((p + 1)*y + a)*C((p + 1)*y + a, y)*C((p + 1)*(n - y) - a, n - y), (y, 0, floor((n*p - a)/p)))",
    ),
    "U": _form("U(a, b)", "Kanno's U", "a + b >= 0", "C(a + b, a) - C(a + b, a - 2)"),
    "Q": _form(
        "Q(n, m, i)",
        "Kanno (2.5)",
        "i <= n",
        "2*Sum(C(n + m, k*(n + m) - (2*k - 1)*i), (k, 1, floor((n + m - i)/(n + m - 2*i))))"
        " - Sum(C(n + m, (k + 1)*n + k*m - 2*k*i), (k, 1, floor(m/(n + m - 2*i))))"
        " - Sum(C(n + m, k*n + (k + 1)*m - 2*k*i), (k, 1, floor(n/(n + m - 2*i))))",
    ),
    "R": _form(
        "R(n, m, i, j)",
        "Kanno (2.6)",
        "0 <= j and i + 2 <= m and 2*j <= n + i + 1",
        "2*Sum(U(xi, m - i - 2 + xi)*U(i - xi, n - 1 - xi), (xi, 0, j - 1))",
    ),
}


class Watcher:
    """Follows an evaluation, to learn which closed forms cover every case of each call."""

    def __init__(self) -> None:
        self.forms: dict[int, list[str]] = {}
        self.irregular = False  # whether our conventions, where they are not SymPy's, came into play

    def __call__(self, node: Node, args: Sequence[Any]) -> None:
        if node.op in LOOPS:
            self.irregular |= args[1] < args[0] - 1 or any(end.denominator > 1 for end in args)
        elif node.op == "determinant":
            self.irregular |= any(c.denominator > 1 for c in (args[1] if isinstance(args[1], tuple) else args[1:]))
        self.irregular |= node.op == "binomial" and args[0] < 0
        if id(node) not in self.forms:
            self.forms[id(node)] = [name for name, form in FORMS.items() if form.function == node.op]
        if self.forms[id(node)]:
            self.forms[id(node)] = [name for name in self.forms[id(node)] if self._covers(FORMS[name], args)]

    @staticmethod
    def _covers(form: Form, args: Sequence[Any]) -> bool:
        try:
            return bool(Evaluator().value(form.domain, dict(zip(form.arguments, args))))
        except Undefined:
            return False

    def annotated(self, node: Node) -> Node:
        """The tree, with each call that has a closed form renamed to that form."""
        if node.op in ("number", "name"):
            return node
        return Node(
            f"form {self.forms[id(node)][0]}" if self.forms.get(id(node)) else node.op,
            tuple(map(self.annotated, node.args)),
        )
