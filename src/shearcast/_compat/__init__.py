"""Keeps programs that were written against a release, and the models that it stored, working.

Only the package's root imports it. `names` lists what has moved, and `imports` makes the old names stand for the new.
"""
