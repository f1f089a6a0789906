"""The kinds of function in the first set, by the name under which old notebooks import them."""

from phantomlib.rivals.first_set import FIRST_SET

KINDS = FIRST_SET.kinds
