"""One module per pipeline stage: each reads its inputs, calls the library and writes its outputs."""
