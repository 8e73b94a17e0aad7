"""The sheet's own word for what is bought, so that the pages can use it."""

from data import fields as f
from data.reading.blocks import Block
from data.reading.values import setting_of
from data.tables import Tables
from data.text import words

_USUAL = "item"
# Each word as the pages spell it, with the header words that mean it. The first that a header has wins.
_WORDS = {
    "family": "family families familia famille produktfamilie",
    "item": "item items itens",
    "part": "part parts pn mpn teil",
    "material": "material materials materialnummer insumo",
    "SKU": "sku",
    "product": "product products producto produkt produit produto",
    "article": "article articles articulo artikel artikelnummer artigo",
    "component": "component components",
    "ingredient": "ingredient ingredients",
    "service": "service services servicio servico",
}


def with_own_word(tables: Tables, blocks: list[Block]) -> Tables:
    """A word that the file's Settings give stays."""
    if any(setting_of(row) is f.FAMILY_WORD for row in tables[f.SETTINGS]):
        return tables
    listing = (block for table in (f.FAMILIES, f.OFFERS) for block in blocks if block.table is table)
    header = next((column.header for block in listing if (column := block.column(f.FAMILY))), "")
    word = next((word for word, meant in _WORDS.items() if set(words(header)) & set(meant.split())), _USUAL)
    return tables if word == f.FAMILY_WORD.default else tables.with_setting(f.FAMILY_WORD, word)
