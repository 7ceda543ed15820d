"""Which elements of the Model Exchange Format may stand where. All others are refused by name."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from bowtie.errors import Finding, did_you_mean
from bowtie.openpsa.xml_file import Element

EVENT_KINDS = ("gate", "basic-event", "house-event")
_MANY = math.inf


class Rule(NamedTuple):
    """What an element holds: the grammar of its children, how many, and its attributes."""

    inside: str = ""
    fewest: int = 0
    most: float = 0
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


def _each(tags: str, rule: Rule) -> dict[str, Rule]:
    return dict.fromkeys(tags.split(), rule)


_NAME, _ROLE = ("name",), ("role",)
_DATA = {
    "define-basic-event": Rule("an expression", 0, 1, _NAME, _ROLE),
    "define-house-event": Rule("a house event", 0, 1, _NAME, _ROLE),
    "define-parameter": Rule("an expression", 1, 1, _NAME, ("role", "unit")),
    "define-CCF-group": Rule("a common-cause group", 3, 3, ("name", "model"), _ROLE),
}
_CONSTANT = {"constant": Rule(required=("value",))}
_FACTOR = {"factor": Rule("an expression", 1, 1, (), ("level",))}
_EXPRESSION = {
    **_each("bool int float", Rule(required=("value",))),
    "parameter": Rule(required=_NAME, optional=("unit",)),
    "system-mission-time": Rule(optional=("unit",)),
    "pi": Rule(),
    **_each(
        "neg abs acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor not",
        Rule("an expression", 1, 1),
    ),
    **_each("add sub mul div min max mean and or", Rule("an expression", 1, _MANY)),
    **_each("mod pow eq df lt gt leq geq exponential", Rule("an expression", 2, 2)),
    **_each(
        "uniform-deviate normal-deviate gamma-deviate beta-deviate", Rule("an expression", 2, 2)
    ),
    **_each("GLM Weibull", Rule("an expression", 4, 4)),
    "lognormal-deviate": Rule("an expression", 2, 3),
    "periodic-test": Rule("an expression", 4, 11),
    "ite": Rule("an expression", 3, 3),
    "switch": Rule("a switch", 1, _MANY),
    "histogram": Rule("a histogram", 2, _MANY),
}
_GRAMMAR = {
    "a file": {"opsa-mef": Rule("a model", 0, _MANY, (), _NAME)},
    "a model": {
        "define-fault-tree": Rule("a fault tree", 0, _MANY, _NAME),
        "model-data": Rule("model data", 0, _MANY),
        "define-CCF-group": _DATA["define-CCF-group"],
    },
    "model data": _DATA,
    "a fault tree": {
        "define-gate": Rule("a formula", 1, 1, _NAME, _ROLE),
        "define-component": Rule("a fault tree", 0, _MANY, _NAME, _ROLE),
        **_DATA,
    },
    "a formula": {
        **dict.fromkeys(EVENT_KINDS, Rule(required=_NAME)),
        "event": Rule(required=_NAME, optional=("type",)),
        **_CONSTANT,
        **_each("and or xor iff nand nor", Rule("a formula", 1, _MANY)),
        "not": Rule("a formula", 1, 1),
        "imply": Rule("a formula", 2, 2),
        "atleast": Rule("a formula", 1, _MANY, ("min",)),
        "cardinality": Rule("a formula", 1, _MANY, ("min", "max")),
    },
    "a house event": _CONSTANT,
    "an expression": _EXPRESSION,
    "a switch": {**_EXPRESSION, "case": Rule("an expression", 2, 2)},
    "a histogram": {**_EXPRESSION, "bin": Rule("an expression", 2, 2)},
    "a common-cause group": {
        "members": Rule("a list of members", 2, _MANY),
        "distribution": Rule("an expression", 1, 1),
        "factors": Rule("a list of factors", 1, _MANY),
        **_FACTOR,
    },
    "a list of members": {"basic-event": Rule(required=_NAME)},
    "a list of factors": _FACTOR,
}

_WHOLE = (r"\+?[0-9]{1,9}", "a whole number")
_TRUTH = ("true|false|1|0", "true or false")
_UNITS = "hours|hours-1|years|years-1|fit|demands|bool|int|float"
_FORMS = {
    "name": (r"(?s).{1,1000}", "a name of 1 to 1,000 characters"),
    "role": ("public|private", "public or private"),
    "type": ("|".join(EVENT_KINDS), "gate, basic-event or house-event"),
    "unit": (_UNITS, f"one of {_UNITS.replace('|', ', ')}"),
    "model": ("beta-factor|MGL|alpha-factor", "beta-factor, MGL or alpha-factor"),
    **dict.fromkeys(("min", "max", "level"), _WHOLE),
    **dict.fromkeys(("constant", "bool"), _TRUTH),
    "int": (r"[+-]?[0-9]{1,30}", "a whole number"),
    "float": (
        r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?",
        "a number such as 0.001 or 1e-3, with a point and not a comma",
    ),
}
_PATTERNS = {key: re.compile(pattern) for key, (pattern, _) in _FORMS.items()}

_NOT_SUPPORTED = {
    **dict.fromkeys(
        ("define-event-tree", "define-initiating-event", "define-initiating-event-group"),
        "Only fault trees are solved: keep event trees in a file of their own.",
    ),
    **dict.fromkeys(
        ("define-rule", "define-consequence", "define-consequence-group"),
        "It belongs to event trees: keep them in a file of their own.",
    ),
    **dict.fromkeys(
        ("test-initiating-event", "test-functional-event"),
        "It belongs to event trees: put a <bool> in its place.",
    ),
    **dict.fromkeys(
        ("define-extern-library", "define-extern-function", "extern-function"),
        "A model never runs code: write the function's value instead.",
    ),
    "define-substitution": "Write the rule as gates.",
    "define-alignment": "Set the house events, and solve each phase in turn.",
    "include": "A model never opens other files: name them all in the command.",
}


def faults(root: Element) -> list[Finding]:
    """Everything in a file that breaks the format or is not supported, in the order of lines."""
    found: list[Finding] = []
    stack = [(root, "a file")]
    while stack:
        element, context = stack.pop()
        rule = _GRAMMAR[context].get(element.tag)
        if rule is None:
            found.append(element.finding(_misplaced(element.tag, context)))
            continue
        described = element.tag.startswith("define-") or element is root
        children = element.body if described else element.children
        for breach in _breaches(element, children, rule):
            found.append(element.finding(breach))
        if rule.inside:
            stack += [(child, rule.inside) for child in reversed(children)]
    return found


def _misplaced(tag: str, context: str) -> str:
    if context == "a file":
        return f"this is not an Open-PSA file: it begins with <{tag}>, not <opsa-mef>."
    if tag in _NOT_SUPPORTED:
        return f"<{tag}> is not supported. {_NOT_SUPPORTED[tag]}"
    cure = did_you_mean(tag, _GRAMMAR[context], "Remove it, or use an element of the format.")
    return f"<{tag}> is not supported in {context}. {cure}"


def _breaches(element: Element, children: list[Element], rule: Rule) -> Iterator[str]:
    tag, attributes = element.tag, element.attributes
    if not rule.fewest <= len(children) <= rule.most:
        wanted = f"{rule.fewest} to {rule.most}" if rule.fewest < rule.most else f"{rule.fewest}"
        wanted = f"at least {rule.fewest}" if rule.most == _MANY else wanted
        named = f'<{tag}> "{element.name}"' if element.name else f"<{tag}>"
        yield f"{named} holds {len(children)} element(s), but takes {wanted}."
    elif tag in ("switch", "histogram", "define-CCF-group"):
        yield from _disorder(tag, [child.tag for child in children])
    if element.text:
        yield f'<{tag}> holds the loose text "{element.text.strip()[:40]}". Use a <label> for text.'
    for key in rule.required:
        if key not in attributes:
            yield f'<{tag}> needs the attribute {key}="...".'
    for key, value in attributes.items():
        form = tag if key == "value" else key
        if key not in rule.required and key not in rule.optional:
            if not key.startswith(("xmlns", "xsi:", "xml:")):
                yield f'the attribute "{key}" of <{tag}> is not supported. Remove it.'
        elif not _PATTERNS[form].fullmatch(value.strip()):
            yield f'{key}="{value[:40]}" of <{tag}> is not supported. Write {_FORMS[form][1]}.'


def _disorder(tag: str, tags: list[str]) -> Iterator[str]:
    if tag == "switch" and (tags[-1] == "case" or set(tags[:-1]) - {"case"}):
        yield "<switch> takes its <case> elements and then one default value."
    if tag == "histogram" and (tags[0] == "bin" or set(tags[1:]) != {"bin"}):
        yield "<histogram> takes its lower bound and then its <bin> elements."
    if tag == "define-CCF-group" and not (tags.count("members") == tags.count("distribution") == 1):
        yield "<define-CCF-group> takes one each of <members>, <distribution> and <factors>."
