"""Start on the surrogate's analyses, in the time that the other stages leave over."""

from shearcast.errors import exit_on_bad_input
from shearcast.simulate import head_start

with exit_on_bad_input():
    head_start.start()
