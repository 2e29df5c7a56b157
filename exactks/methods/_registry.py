"""The one list of methods. The command line, the harness and the manual all read it."""

from . import conover, enumeration, hodges, inside, kanno, korolyuk, massey, outside, reflection, steck
from ._method import Method

METHODS: dict[str, Method] = {
    module._METHOD.name: module._METHOD
    for module in (enumeration, massey, inside, outside, reflection, korolyuk, hodges, kanno, conover, steck)
}
