"""Write reports/index.html."""

from shearcast.core.errors import exit_on_bad_input
from shearcast.report.page import write_report

with exit_on_bad_input():
    write_report()
