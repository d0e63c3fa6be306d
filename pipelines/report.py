"""Write reports/index.html."""

from shearcast.pipeline.stage import stage
from shearcast.report.page import write_report

with stage():
    write_report()
