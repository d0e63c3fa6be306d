"""Write reports/index.html."""

from shearcast.documents.study_report import write_report
from shearcast.pipeline.stage import stage

with stage():
    write_report()
