"""Bytes to cells: text and its encoding, delimited files, workbooks, JSON and TOML."""
