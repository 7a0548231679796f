"""SVG elements. They are built as a tree, so that no name can become markup."""

from xml.etree.ElementTree import Element, SubElement, tostring

from a3_nornir.model import Action
from a3_nornir.text import printable

Point = tuple[float, float]

CHARACTER_WIDTH = 6.7

# Colours follow the page's text and background, so one picture serves light and dark themes.
_STYLE = """
.a3-picture{--paper:var(--a3-paper,var(--tblr-bg-surface,#fff));--fault:#e5484d;--add:#189a6c;
--warn:#c98a00;font:11px ui-monospace,monospace;height:auto;display:block;margin:auto}
.a3-picture text{fill:currentColor;text-anchor:middle}
.a3-picture .start{text-anchor:start}
.a3-picture .dim{fill-opacity:.7}
.a3-picture .band{fill:currentColor;fill-opacity:.05}
.a3-picture .link{stroke:currentColor;opacity:.17;fill:none}
.a3-picture .box{fill:var(--paper);stroke:currentColor;stroke-opacity:.45}
.a3-picture .touched .box{stroke-opacity:1;stroke-width:1.5}
.a3-picture .empty .box{stroke-dasharray:2 3}
.a3-picture .missing .box{stroke:var(--fault);stroke-opacity:1;stroke-width:2;stroke-dasharray:6 3}
.a3-picture .unread .box{stroke:var(--warn);stroke-opacity:1;stroke-width:2;stroke-dasharray:2 2}
.a3-picture .disconnect{--ink:var(--fault)}
.a3-picture .connect{--ink:var(--add)}
.a3-picture .suspect{--ink:var(--warn)}
.a3-picture .suspect .cable{stroke-dasharray:2 3}
.a3-picture .cable{stroke:var(--ink);stroke-width:2.5;fill:none}
.a3-picture .connect .cable{stroke-dasharray:7 4}
.a3-picture .mark{fill:var(--ink)}
.a3-picture .sign{stroke:#fff;stroke-width:2;fill:none}
.a3-picture a:hover .cable,.a3-picture a:focus .cable{stroke-width:5}
.a3-picture a:hover{text-decoration:none}
.a3-picture a{color:inherit}
""".replace("\n", "")
SUSPECT = "suspect"
_SIGNS: dict[str, str] = {
    Action.DISCONNECT: "m-3-3l6 6m0-6l-6 6",
    Action.CONNECT: "m-4 0h8m-4-4v8",
    SUSPECT: "m0-5v6m0 2v2",
}


def add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    """`css` is the class attribute. An attribute that is None is left out."""
    values = {
        "class" if name == "css" else name: f"{value:.0f}"
        if isinstance(value, float)
        else str(value)
        for name, value in attributes.items()
        if value is not None
    }
    element = SubElement(parent, tag, values)
    element.text = text and printable(text)
    return element


def canvas(width: float, height: float, description: str) -> Element:
    """It shrinks a little to fit its place, and beyond that the page must scroll it."""
    root = Element(
        "svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width:.0f} {height:.0f}"
    )
    root.set("class", "a3-picture")
    root.set("aria-label", printable(description))
    root.set("style", f"width:100%;max-width:{1.15 * width:.0f}px;min-width:{0.75 * width:.0f}px")
    add(root, "style", _STYLE)
    return root


def group(parent: Element, css: str, tooltip: str, link: str | None = None) -> Element:
    element = add(parent, "a" if link else "g", css=css, href=link)
    add(element, "title", tooltip)
    return element


def box(parent: Element, centre: Point, size: Point, lines: tuple[str, str]) -> None:
    (x, y), (width, height) = centre, size
    add(
        parent,
        "rect",
        css="box",
        x=x - width / 2,
        y=y - height / 2,
        width=width,
        height=height,
        rx=4,
    )
    room = int((width - 6) / CHARACTER_WIDTH)
    add(parent, "text", shortened(lines[0], room), x=x, y=y - 2.0 if lines[1] else y + 4.0)
    if lines[1]:
        add(parent, "text", shortened(lines[1], room), css="dim", x=x, y=y + 11.0)


def cable(parent: Element, action: str, path: str, mark: Point) -> None:
    """Each kind has its own line and sign, so that colour is never the only difference."""
    add(parent, "path", css="cable", d=path)
    add(parent, "circle", css="mark", cx=mark[0], cy=mark[1], r=8)
    add(parent, "path", css="sign", d=f"M{mark[0]:.0f} {mark[1]:.0f}{_SIGNS[action]}")


def line(start: Point, end: Point) -> str:
    return f"M{start[0]:.0f} {start[1]:.0f}L{end[0]:.0f} {end[1]:.0f}"


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def shortened(text: str, room: int) -> str:
    """Names differ at their ends more than in their middles."""
    text = printable(text)
    if len(text) <= room:
        return text
    return f"{text[: (room - 1) // 2]}…{text[-(room // 2) :]}"


def markup(root: Element) -> str:
    return tostring(root, encoding="unicode")
