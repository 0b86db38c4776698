"""A second calculation of the validation cases' expected values.

It imports nothing from the product, and prefers the plainest method to the fastest. It follows the
same formulas, so it shows that they are worked out correctly, not that they are the right ones.
It handles only what the cases hold: no withdrawals, exclusions or faulty files.
"""
