"""Models on disk: cards, native files and ONNX."""
