"""Puts a level into the shell script of `--setup`, as one word and never as code, whatever quotes are round the {}."""

import re
import shlex

LEVEL_VARIABLE = "THRESHOLDING_BANDITS_LEVEL"
IN_DOUBLE_QUOTES = f"${{{LEVEL_VARIABLE}}}"
UNQUOTED = f'"{IN_DOUBLE_QUOTES}"'
IN_SINGLE_QUOTES = f"'{UNQUOTED}'"

_ANYWHERE = r"\\.|\{\}|\$\(|[`\"]"
TOKEN_IN_DOUBLE_QUOTES = re.compile(rf"{_ANYWHERE}|.", re.DOTALL)
TOKEN = re.compile(
    rf"{_ANYWHERE}|'[^']*'|(?<!\S)#[^\n]*"
    r"|<<-?[ \t]*(?P<quote>['\"\\]?)(?P<end>\w+)['\"]?(?P<line>[^\n]*)(?P<document>\n.*?^\t*(?P=end)$)|.",
    re.DOTALL | re.MULTILINE,
)
STARTS_A_SCRIPT = re.compile(r"\b(\w*sh(\s+-\w+)*\s+-\w*c|eval)\s+$")


def _here_document(token: re.Match[str]) -> str:
    if token["quote"] and "{}" in token["document"]:
        raise ValueError(f"--setup can't put the level into a quoted here-document: use ${LEVEL_VARIABLE} there")
    opening = token.string[token.start() : token.start("line")]
    return opening + _with_variable(token["line"]) + token["document"].replace("{}", IN_DOUBLE_QUOTES)


def _with_variable(script: str) -> str:
    parts, closers, place = [], [""], 0
    while token := (TOKEN_IN_DOUBLE_QUOTES if closers[-1] == '"' else TOKEN).match(script, place):
        text, is_quoted = token[0], closers[-1] == '"'
        if text == "{}":
            text = IN_DOUBLE_QUOTES if is_quoted else UNQUOTED
        elif text == closers[-1]:
            closers.pop()
        elif text in ('"', "`"):
            closers.append(text)
        elif text == "$(" or (text == "(" and not is_quoted):
            closers.append(")")
        elif text.startswith("<<"):
            text = _here_document(token)
        elif text.startswith("'"):  # an inner shell's script gets the variable too
            is_a_script = STARTS_A_SCRIPT.search(script, 0, place) and len(text) > 1
            text = f"'{_with_variable(text[1:-1])}'" if is_a_script else text.replace("{}", IN_SINGLE_QUOTES)
        parts.append(text)
        place = token.end()
    return "".join(parts)


def with_level(script: str, level: str) -> str:
    """For a shell whose environment has the level."""
    return script.replace("{}", level) if shlex.quote(level) == level else _with_variable(script)
