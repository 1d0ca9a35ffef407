"""Small dictionaries, written as text."""

import re


def form(left, right, attributes="", then=""):
    right = re.sub(r"<(\w+)>", r'<s n="\1"/>', right).replace("+", "<j/>")
    then = then and f'<par n="{then}"/>'
    return f"<e {attributes}><p><l>{left}</l><r>{right}</r></p>{then}</e>"


def word(stem, paradigm, attributes=""):
    return f'<e lm="{stem}" {attributes}><i>{stem}</i><par n="{paradigm}"/></e>'


def pardef(name, *entries):
    return f'<pardef n="{name}">\n' + "\n".join(entries) + "\n</pardef>"


def noun(name, plural="s"):
    return pardef(name, form("", "<n><sg>"), form(plural, "<n><pl>"))


def dix(paradigms, entries, alphabet="abcdefghijklmnopqrstuvwxyz", more=""):
    body = "\n".join(["<pardefs>", *paradigms, "</pardefs>", '<section id="main" type="standard">'])
    body += "\n" + "\n".join(entries) + "\n</section>\n" + more
    tags = dict.fromkeys(["n", *re.findall(r'<s n="(\w+)"', body)])
    sdefs = "".join(f'<sdef n="{tag}"/>' for tag in tags)
    head = f"<alphabet>{alphabet}</alphabet>\n<sdefs>{sdefs}</sdefs>"
    return f"<dictionary>\n{head}\n{body}</dictionary>\n"
