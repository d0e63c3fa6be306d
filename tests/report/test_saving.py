"""A figure that waits to be saved, against one that is saved at once."""

import filecmp
import gc
import pickle

from matplotlib.transforms import IdentityTransform

from shearcast.report import style
from shearcast.report.saving import pickled, save_figure


def drawn():
    figure, panels = style.panels(6, 3, (1.5, 1.5))
    for axes in panels:
        axes.scatter([1, 2], [3, 4])
        axes.set(xlabel="Tested", ylabel="Predicted")
    return figure


def test_a_copy_follows_its_layout_when_new_transforms_take_the_addresses_of_the_originals(tmp_path):
    original = drawn()
    copy = pickle.loads(pickled(original))
    del original
    gc.collect()
    newcomers = [IdentityTransform() for _ in range(20_000)]
    for newcomer in newcomers:
        newcomer.set_children(*(axes.transAxes for axes in copy.axes))

    save_figure(copy, tmp_path / "copy.png")
    save_figure(drawn(), tmp_path / "at_once.png")
    for suffix in ("png", "svg"):
        assert filecmp.cmp(tmp_path / f"copy.{suffix}", tmp_path / f"at_once.{suffix}", shallow=False)
