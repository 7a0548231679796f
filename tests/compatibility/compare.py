"""What counts as a broken promise. Each function lists the breaks, so none is an empty list."""

from inspect import Parameter

# Keys that hold words for people, which any release may change.
SENTENCES = frozenset({"summary", "why", "notes", "proof", "reason", "display", "label"})


def parse_surface(text):
    """Each line is `subject: word word ...`."""
    lines = (line.partition(":") for line in text.splitlines())
    return {subject: words.split() for subject, _, words in lines}


def surface_breaks(old, new):
    """Subjects and their words may only be added, but for two kinds of subject.

    `NAME()` holds a signature, in which `name=` has a default. `NAME requires` may only shrink.
    """
    breaks = []
    for subject, words in old.items():
        if subject not in new:
            found = ["is gone"]
        elif subject.endswith("()"):
            found = _signature_breaks(_parameters(words), _parameters(new[subject]))
        elif subject.endswith(" requires"):
            found = [f"{word} now" for word in new[subject] if word not in words]
        else:
            found = [f"lost {word}" for word in words if word not in new[subject]]
        breaks += [f"{subject} {each}" for each in found]
    return breaks


def _parameters(words):
    """For each name, the ways to pass it and whether it must be passed."""
    parameters, is_positional = {}, True
    for place, word in enumerate(word for word in words if word != "/"):
        if word.startswith("*"):
            is_positional = False
            if word.startswith("**"):
                parameters["**"] = (set(), False)
            elif word != "*":
                parameters["*"] = ({f"from position {place}"}, False)
            continue
        ways = {f"at position {place}"} if is_positional else set()
        if "/" not in words[place + 1 :]:
            ways.add("by name")
        parameters[word.removesuffix("=")] = (ways, not word.endswith("="))
    return parameters


def _signature_breaks(old, new):
    for name, (ways, _) in old.items():
        if name not in new:
            yield f"lost {name}"
        else:
            yield from (f"no longer takes {name} {way}" for way in sorted(ways - new[name][0]))
    for name, (_, is_required) in new.items():
        if is_required and not (name in old and old[name][1]):
            yield f"requires {name} now"


def signature_words(signature):
    """A signature as Python prints it, without annotations and the values of defaults."""
    bare = [
        each.replace(
            annotation=Parameter.empty,
            default=Parameter.empty if each.default is Parameter.empty else ...,
        )
        for each in signature.parameters.values()
        if each.name != "self"
    ]
    printed = str(signature.replace(parameters=bare, return_annotation=Parameter.empty))
    return printed[1:-1].replace("=Ellipsis", "=").replace(",", "").split()


def data_breaks(old, new, free=(), path=""):
    """JSON objects may gain keys. The keys in `free` must stay, and may hold anything."""
    if isinstance(old, dict) and isinstance(new, dict):
        breaks = [f"{path}.{key} is gone" for key in old if key not in new]
        for key in old:
            if key in new and key not in free:
                breaks += data_breaks(old[key], new[key], free, f"{path}.{key}")
        return breaks
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = enumerate(zip(old, new, strict=True))
        return [each for at, pair in pairs for each in data_breaks(*pair, free, f"{path}[{at}]")]
    return [] if old == new else [f"{path} was {old!r} and is {new!r}"]
