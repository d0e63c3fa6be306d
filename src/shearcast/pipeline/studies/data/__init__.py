"""The stages that build the databases and score the user's own tables."""
