"""Pages and folders: calculation sheets, the study's report, and a paper's files."""
