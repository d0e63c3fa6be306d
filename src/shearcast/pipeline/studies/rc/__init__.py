"""The slender-beam study: a suite of learners and the codes on RC beams."""
