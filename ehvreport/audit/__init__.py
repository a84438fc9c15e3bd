"""Claims, and the comparison of a calculation with a stored or an earlier one."""
