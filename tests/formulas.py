"""Reading back the formulas that a report sets."""


def as_python(node, subscript="{}_{}"):
    """MathML as a reader sees it: what stands above a line, below it or in an exponent belongs together."""
    inner = [as_python(child, subscript) for child in node]
    layout = {"mfrac": "(({})/({}))", "msup": "({})**({})", "msqrt": "sqrt({})", "msub": subscript}
    text = (node.text or "").translate(str.maketrans("·−[]", "*-()"))
    return layout[node.tag].format(*inner) if node.tag in layout else text + "".join(inner)
