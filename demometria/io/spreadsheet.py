"""Writing files that a spreadsheet will open."""


def as_text(value: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> as_text("=1+1"), as_text("Ewa")
    ("'=1+1", 'Ewa')
    """
    return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
