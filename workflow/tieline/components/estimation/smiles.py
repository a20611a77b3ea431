"""A molecule's groups from its SMILES. RDKit, an optional extra, reads it and matches the patterns."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from tieline.components.estimation.groups import Counts, Group, groups_of
from tieline.components.formula import Atoms, molar_mass
from tieline.errors import Key, study_error

MOST_MATCHES = 100_000
# Of two splits into as many groups, the one with the heavier groups wins. This is too little to outweigh one group.
HEAVIER = 1e-7


class Molecule:
    """`key` is the place of the SMILES in the study file."""

    def __init__(self, smiles: str, key: Key) -> None:
        try:
            from rdkit import Chem, rdBase
        except ImportError:
            remedy = 'Install it with: pip install "tieline[smiles]". Or give formula and groups instead.'
            raise study_error(key, "reading a SMILES needs RDKit.", remedy) from None
        with rdBase.BlockLogs():
            # RDKit would take whatever follows a space for the molecule's name.
            read = Chem.MolFromSmiles(smiles) if len(smiles.split()) == 1 else None
        if read is None or not all(atom.GetAtomicNum() for atom in read.GetAtoms()):
            raise study_error(key, f'"{smiles}" is not a SMILES.', 'Write it in quotes, like "COc1ccccc1".')
        radical = any(atom.GetNumRadicalElectrons() for atom in read.GetAtoms())
        if len(Chem.GetMolFrags(read)) > 1 or Chem.GetFormalCharge(read) or radical:
            raise study_error(key, "this is a mixture, an ion or a radical.", "Give one neutral molecule.")
        # In canonical order, so that every way of writing the molecule gives the same groups.
        self._molecule, self._pattern = Chem.MolFromSmiles(Chem.MolToSmiles(read)), Chem.MolFromSmarts
        self.key = key
        self.atoms = self._atoms_at(range(self._molecule.GetNumAtoms()))

    def _atoms_at(self, places: Iterable[int]) -> Atoms:
        atoms = Counter[str]()
        for atom in map(self._molecule.GetAtomWithIdx, places):
            atoms.update([atom.GetSymbol(), *"H" * atom.GetTotalNumHs()])
        return dict(atoms)

    def _matches(self, group: Group) -> Any:
        if not group.smarts.startswith("ring "):
            return self._molecule.GetSubstructMatches(self._pattern(group.smarts), maxMatches=MOST_MATCHES)
        return [
            ring
            for ring in self._molecule.GetRingInfo().AtomRings()
            if len(ring) == int(group.smarts.split()[1])
            and not all(self._molecule.GetAtomWithIdx(place).GetIsAromatic() for place in ring)
        ]

    def groups(self, method: str) -> Counts:
        """The fewest groups of the first order that hold each atom exactly once."""
        import numpy as np
        from scipy.optimize import Bounds, LinearConstraint, milp

        found = [
            (group, places)
            for group in groups_of(method)
            if group.atoms
            for places in self._matches(group)
            if self._atoms_at(places) == group.atoms
        ]
        holds = np.zeros((self._molecule.GetNumAtoms(), len(found)))
        for k, (_, places) in enumerate(found):
            holds[list(places), k] = 1
        stray = {
            self._molecule.GetAtomWithIdx(int(k)).GetSymbol() for k in np.flatnonzero(~holds.any(axis=1))
        }
        cost = [1 / HEAVIER - molar_mass(group.atoms) ** 2 for group, _ in found]
        best = not stray and milp(
            cost,
            integrality=1,
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(holds, 1, 1),
            options={"mip_rel_gap": 0},
        )
        if not best or not best.success:
            why = f": none fits a {' or '.join(sorted(stray))} atom of it" if stray else ""
            message = f"this molecule cannot be made of the groups of {method}{why}."
            raise study_error(self.key, message, "Use another method, or give the groups that come closest.")
        return Counter(group for (group, _), taken in zip(found, best.x, strict=True) if taken > 0.5)

    def corrections(self, method: str) -> Counts:
        """The groups of the second order. They may overlap."""
        counts = {group: len(self._matches(group)) for group in groups_of(method) if not group.atoms}
        return {group: count for group, count in counts.items() if count}
