"""Design checks of sections under given forces. The codes' rules are the text files in rules/."""
