"""From a bent prism's curve to its strengths and its tensile law, and from a law to other programs. N, mm and MPa."""
