"""Lets one Markdown source serve both a repository's web view and the manual's site."""

import re


def on_page_markdown(markdown: str, **_: object) -> str:
    """A web view needs the pipes in a table's code escaped, and MkDocs would show the backslash."""
    return re.sub(r"`[^`\n]*`", lambda code: code[0].replace(r"\|", "|"), markdown)
