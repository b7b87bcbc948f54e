"""A model under construction, and the lattices that it has names for."""

from dataclasses import dataclass

from rules.case import WORK, Case
from rules.contents import Content
from rules.spaces import Space, collection, draw_collection


@dataclass
class Lattice:
    """A sequence counts as one too."""
    text: str
    space: Space
    content: Content

    @property
    def type(self):
        return f"[{self.space.name or self.space.kind}]{self.content.type}"


class Model(Case):
    def __init__(self, choices, number):
        super().__init__(choices, number)
        # Functions and fixed lattices are all local or all global, so each sees the earlier ones.
        self.keep = choices.pick([self.bind, self.define])
        self.work = 0  # roughly how many values one step reads at -O0

    def hidden(self, number):
        """An int that the optimiser may not know. A parameter's default misleads it."""
        form = self.choices.weighted((3, "constant"), (1, "product"), (1, "flag"))
        if form == "constant":
            return self.constant(number)
        if form == "product":
            return f"({number} * one)"
        name = self.fresh("k")
        self.declarations.append(f"param {name} = 2")
        self.flags.append(f"--{name}={number}")
        return name

    def steps(self, most):
        """A number of steps that -O0 can afford."""
        most = max(1, min(most, WORK // max(self.work, 1)))
        return 0 if self.choices.chance(0.02) else self.choices.between(min(2, most), most)

    def filled(self, space, content):
        """Mostly with noise, since most rules soon make a sparse lattice uniform."""
        if self.choices.chance(0.65):
            text = collection(self, space, f"(let h = noise i in {content.from_noise()})")
        else:
            text = draw_collection(self, space, content)
        return Lattice(f"({text})", space, content)

    def fixed_lattice(self, space, content):
        return Lattice(self.keep("fixed", self.filled(space, content).text), space, content)
