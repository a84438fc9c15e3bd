"""Expressions, and the record of a calculation. Plain data in no language; imports no other part."""
