"""Which options go together: a list of what is accepted, and the refusal of everything else."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from .advice import Note, Option, Question, Suggestion, asking, joined, no_effect_note
from .option_types import each_column
from .spec import DECLARATIONS, Declaration, Given


@dataclass(frozen=True)
class Accepted:
    """The options that one layout, or one analysis, accepts.

    Attributes:
        name: What a refusal calls it.
        needs: Sets of options. One of each must be given. All are accepted, a method if listed.
        options: The others that it accepts.
        methods: The values of `method` that it accepts, unless `options` has that with any.
        only_with: Options or methods that it accepts only beside one of some others.
        other_roles: What a refusal suggests for the columns that it needs, each with its meaning.
        reasons: Why it refuses some options that the data may well call for.
    """

    name: str
    needs: Sequence[Sequence[str]]
    options: Collection[str]
    methods: Collection[str] = ()
    only_with: Mapping[Option, Sequence[str]] = field(default_factory=dict)
    other_roles: Mapping[str, str] = field(default_factory=dict)
    reasons: Mapping[str, str] = field(default_factory=dict)

    def _meeting_needs(self, given: Given) -> set[str]:
        return {name for name in given if name != "method" or given[name] in self.methods}

    def refused(self, given: Given) -> list[Option]:
        needed = {name for names in self.needs for name in names} - {"method"}
        has_method = given.get("method") in self.methods
        known = {*self.options, *needed, *(["method"] if has_method else [])}
        return [_mention(name, given) for name in given if name not in known]

    def unmet(self, given: Given) -> list[Option]:
        """Return the options that it accepts only beside another, which is not given."""
        conditional = filter(self.only_with.__contains__, (_mention(name, given) for name in given))
        return [option for option in conditional if given.keys().isdisjoint(self.only_with[option])]

    def lacking(self, given: Given) -> list[Sequence[str]]:
        """Return each set of options of which one must be added."""
        needs = filter(self._meeting_needs(given).isdisjoint, self.needs)
        return [*map(self.only_with.__getitem__, self.unmet(given)), *needs]

    def chosen_by(self, given: Given) -> list[str]:
        """Return an option that was given for each need that is met."""
        is_given = self._meeting_needs(given).__contains__
        met = (next(filter(is_given, names), None) for names in self.needs)
        return list(filter(None, met))

    def distance(self, given: Given) -> tuple[bool, bool, int, int]:
        """An entry that the options ask for in full is nearer than one that takes fewer changes.

        It is nearest if it can also say why it refuses them.
        """
        changes = len(self.refused(given)) + bool(self.lacking(given))
        is_asked_for = len(self.chosen_by(given)) == len(self.needs)
        explains = is_asked_for and not given.keys().isdisjoint(self.reasons)
        return changes > 0, not explains, -len(self.needs) * is_asked_for, changes

    def accepts(self, given: Given) -> bool:
        return not (self.refused(given) or self.lacking(given))


Entry = TypeVar("Entry", bound=Accepted)


def _mention(name: str, given: Given) -> Option:
    return Option(name, given[name] if name == "method" else None)


def accepting(entries: Sequence[Entry], given: Given, kind: str) -> Entry:
    """Return the entry that accepts the options, or refuse them and name the first nearest."""
    nearest = min(entries, key=lambda entry: entry.distance(given))
    if nearest.accepts(given):
        return nearest
    problem = Note(_fault(nearest, entries, given), f". The nearest {kind} is {nearest.name}.")
    refused = [option.name for option in nearest.refused(given)]
    if nearest.methods and "method" in refused:
        problem += f" Its method can be: {', '.join(nearest.methods)}."
    if reason := next(filter(None, map(nearest.reasons.get, refused)), None):
        problem += Note(" ", reason)
    elif refused:
        problem += Note(" Leave out ", joined(" and ", map(Option, refused)), ".")
    if moves := list(_moves(nearest, given)):
        roles = joined(" or ", map(Option, nearest.other_roles))
        problem += Note(" To keep the other options, give the column to ", roles, ".")
    if given.get("method") == "ranks" and nearest.accepts({**given, "method": "geometric"}):
        moves.append(Suggestion({"method": "geometric"}, "the values are positive and skewed"))
    if any(entry.accepts({**given, "relative": True}) for entry in entries):
        moves.append(Suggestion({"relative": True}, "percent changes are wanted"))
    raise asking(Question, problem, moves)


def _fault(nearest: Accepted, entries: Sequence[Accepted], given: Given) -> Note:
    """Say which option is refused, or which option needs another."""
    if refused := nearest.refused(given):
        chosen_by = nearest.chosen_by(given)
        rivals = _never_beside(refused[0].name, [*chosen_by, *given], entries, given)
        if rivals:
            return _not_together(_mention(rivals[0], given), refused[0])
        if len(chosen_by) > 1:
            together = joined(" and ", [_mention(name, given) for name in chosen_by])
            return Note(refused[0], " cannot go together with both ", together)
        if chosen_by:
            return _not_together(_mention(chosen_by[0], given), refused[0])
        return Note(refused[0], " does not fit")
    # Without an unmet condition, name an option that the entries with no needs refuse.
    refused_by_general = (entry.refused(given) for entry in entries if not entry.needs)
    needing = nearest.unmet(given) or min(refused_by_general, key=len)
    return _needs(needing[0], nearest.lacking(given)[0])


def _never_beside(
    option: str, others: Sequence[str], entries: Sequence[Accepted], given: Given
) -> list[str]:
    """Return the other options that some entry takes, though no entry takes them with `option`."""

    def are_taken(*names: str) -> bool:
        return any(not entry.refused({name: given[name] for name in names}) for entry in entries)

    if not are_taken(option):
        return []
    return [name for name in others if are_taken(name) and not are_taken(name, option)]


def _moves(entry: Accepted, given: Given) -> Iterator[Suggestion]:
    """Give the columns that chose the entry another role, which leaves the other options."""
    role = next(iter(entry.chosen_by(given)), None)
    if role in ("factors", "blocks"):  # covariates make no levels
        kept = {option.name: given[option.name] for option in entry.refused(given) if option.value}
        for other, meaning in entry.other_roles.items():
            columns = [*given.get(other, ()), *each_column(given[role])]
            yield Suggestion({**kept, role: None, other: columns}, meaning)


def _needs(option: Option, others: Sequence[str]) -> Note:
    return Note(option, " needs ", joined(" or ", map(Option, others)))


def _not_together(option: Option, other: Option) -> Note:
    return Note(option, " and ", other, " cannot go together")


class Conflict(NamedTuple):
    """Leaving out any of these options would end it."""

    options: tuple[str, ...]
    problem: str


def conflicts(given: Given, declarations: Mapping[str, Declaration]) -> Iterator[Conflict]:
    """Yield those that the declarations rule out, whatever the layout and the analysis."""
    for name in given:
        declared = declarations[name]
        if declared.needs and given.keys().isdisjoint(declared.needs):
            yield Conflict((name,), _needs(Option(name), declared.needs) + ". Give one of them.")
        for rival in filter(given.__contains__, declared.rivals):
            yield Conflict(
                (name, rival), _not_together(Option(name), Option(rival)) + ". Leave out one."
            )


def without_effect(given: Given, declarations: Mapping[str, Declaration]) -> dict[str, Note]:
    """Return a note on each option that has no effect beside the others."""
    effects = ((name, declarations[name].effect) for name in given)
    return {
        name: no_effect_note(name, effect.reason)
        for name, effect in effects
        if effect and not effect.holds(given)
    }


def effective(
    given: Given, declarations: Mapping[str, Declaration] = DECLARATIONS
) -> dict[str, object]:
    """Return the options that have an effect, and refuse any conflict among them."""
    unused = without_effect(given, declarations)
    used = {name: value for name, value in given.items() if name not in unused}
    for conflict in conflicts(used, declarations):
        raise asking(Question, conflict.problem, [])
    return used


def obstacles_to(entries: Sequence[Accepted], given: Given, keeping: Collection[str]) -> list[str]:
    """Return the fewest options to leave out, so that an entry accepts those that are kept."""
    choices = []
    for entry in entries:
        if len(entry.chosen_by(given)) < len(entry.needs):
            continue
        obstacles = [option.name for option in (*entry.refused(given), *entry.unmet(given))]
        if set(keeping).isdisjoint(obstacles):
            choices.append(obstacles)
    return min(choices, key=len, default=[])
