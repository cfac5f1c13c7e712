"""Cuts a failing program down, for as long as it still fails.

A cut may leave a name unbound. The compiler then rejects the program, and the cut is undone.
"""

from collections.abc import Callable

from differential.terms import Node, Type

Fails = Callable[[], bool]


def attempt(node: Node, other: Node, fails: Fails) -> bool:
    """Makes `node` read as `other`, and keeps that if the program still fails."""
    saved = node.template, node.children, node.separator
    node.template, node.children, node.separator = other.template, other.children, other.separator
    if fails():
        return True
    node.template, node.children, node.separator = saved
    return False


def thin(node: Node, fails: Fails) -> bool:
    """Drops runs of a sequence's items, the long runs and the late ones first."""
    count = run = len(node.children)
    while run > 0:
        for end in range(len(node.children), 0, -run):
            rest = node.children[:max(0, end - run)] + node.children[end:]
            attempt(node, Node("", rest, separator=node.separator), fails)
        run //= 2
    return len(node.children) < count


def simplify(node: Node, type: Type, simplest: Callable[[Type], str], fails: Fails) -> bool:
    """Replaces an expression by the simplest of its type, or by a part of itself."""
    plain = Node(simplest(type))
    if len(plain.template) < len(str(node)) and attempt(node, plain, fails):
        return True
    parts = [part for part in node.walk() if part is not node and part.type == type]
    return any(attempt(node, part, fails) for part in parts[:6])


def shrink(tree: Node, simplest: Callable[[Type], str], fails: Fails) -> None:
    """Changes `tree` in place. `fails` tests the program as it stands."""
    changed = True
    while changed:
        changed = False
        for node in tree.walk():
            if node.separator is not None:
                changed |= thin(node, fails)
            elif node.type is not None:
                changed |= simplify(node, node.type, simplest, fails)
