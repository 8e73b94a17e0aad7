"""A supplier's name, from where a layout says that it stands."""

import re
from pathlib import PurePath

from data.files.sheet import Sheet, shown
from data.reading.layout import Name, Source
from data.reading.marks import NO_MARK, Mark, parse_mark, words_for_units
from data.reading.summaries import is_company
from data.text import tidy

LABEL = re.compile(
    r"\s*(?:name of )?(?:supplier|vendor|bidder|contractor|company|proveedor|oferente|empresa|lieferant|anbieter|bieter"
    r"|firma|fournisseur|entreprise|fornecedor)(?: name)?\s*(?::|$)\s*",
    re.IGNORECASE,
)
_NOT_A_NAME = re.compile(
    r"^\d+[a-z]?,? .*\b(st|street|ave|avenue|rd|road|blvd|dr|drive|way|lane|ln|hwy"
    r"|highway|pkwy|ct|court|rue|suite|pl)\b"
    r"|^(calle|rua|av|avenida|rue)\b.*\d|(str\.?|stra(ss|ß)e|weg) \d|\bp\.? ?o\.? box\b"  # streets
    r"|\b[a-z]{2},? \d{5}\b|^\d{4,5} \w+$|^[^,]+, (?-i:(?!SA|AG|KG|SL|BV|LP|CO)[A-Z]{2})\.?$"  # towns
    r"|@|www\.|\d{3}\W{1,2}\d{3}\W\d{4}|\d{1,4}[./-]\d{1,2}[./-]\d{1,4}"  # contacts and dates
    r"|^(quote|quotation|offer|ref|no|nr|tel|phone|fax|cnpj|rfc|nit|ruc|angebot|devis|cotizaci.n|date|attn)\b.*[\d:]"
    r"|^[a-z]{0,4}[-#/ ]?\d[\d\-/]{2,}$",  # numbers of quotes
    re.IGNORECASE,
)
_TOWN_AFTER_A_GAP = re.compile(r"(?<=\S) {2,}(?:[A-Z][a-z.]+ ?){1,3}, (?!SA|AG|KG|SL|BV|LP)[A-Z]{2}\.?\s*$")
_WORDS_AND_STATE = re.compile(r"[^\d\s]+ \D{1,80}, [A-Z]{2}\.?")


def looks_like_name(text: str) -> bool:
    """Not an address, a date, a contact or the number of a quote."""
    return len(text) <= 120 and any(map(str.isalpha, text)) and not _NOT_A_NAME.search(text)


def could_hold_name(text: str) -> bool:
    """Also "Oak Fencing Ames, IA", which cannot be told from a town of three words."""
    return looks_like_name(text) or bool(_WORDS_AND_STATE.fullmatch(text))


def name_in(text: str) -> str:
    """The name in a cell that may also hold a label before it and an address beneath it."""
    label = LABEL.match(text)
    name, *lines = text[label.end() if label else 0 :].strip().splitlines() or [""]
    name = _TOWN_AFTER_A_GAP.sub("", name) if len(name) <= 200 else name
    for line in lines:
        adds_legal_form = is_company(f"a {line}") and not is_company(name)  # `is_company` skips the first word
        runs_on = name.endswith((" ", "&", ",")) or line.startswith("(") or adds_legal_form
        if not (runs_on and looks_like_name(line.strip())):
            break
        name += f" {line}"
    return tidy(name).rstrip(" *") or tidy(text)


def split_unit(header: str) -> tuple[str, Mark]:
    """Takes the unit off "Acme (EUR/kg)" or "Acme EUR". Without brackets or a currency, "Müller KG" keeps its name."""
    for cut in re.finditer(r"(?<=\S)\s*[(\[]|(?<=\S)\s", header[:80]):
        mark = parse_mark(words_for_units(header[cut.start() :]))
        if mark and (mark.currency or (mark != NO_MARK and cut[0][-1] in "([")):
            return header[: cut.start()].strip(" ,-–"), mark
    return header, NO_MARK


def resolve(sheet: Sheet, name: Name) -> tuple[str, Mark]:
    """The name, and any unit or currency that is written beside it."""
    if name.source is Source.SHEET:
        return tidy(sheet.title or sheet.name), NO_MARK
    if name.source is Source.FILE:
        return tidy(PurePath(sheet.file).stem or sheet.name), NO_MARK
    if name.source is Source.TYPED:
        return tidy(name.text), NO_MARK
    text = shown(sheet.rows.get(name.row, {}).get(name.column))
    if name.text:
        text = tidy(text)
        text = text.removesuffix(name.text) if text.endswith(name.text) else text.removeprefix(name.text)
        return split_unit(text.strip(" -–:_/"))
    return split_unit(name_in(text))
