"""Progress over time: the share of notes in place in each take, laid out for templates/teaching/chart.html."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, Prefetch, Q, QuerySet

from webapp.classes.models import Classroom, Membership
from webapp.teaching.models import Assignment, Submission, Take

CHARTED_TAKES = 30  # As many dots as stay apart on a phone.


@dataclass(frozen=True)
class Chart:
    """Takes from oldest to newest, evenly spaced: several in one sitting would hide each other on a calendar."""

    takes: list[Take]

    @property
    def points(self) -> list[tuple[float, int]]:
        """Percentages of the width, and of the height from the top."""
        steps = max(len(self.takes) - 1, 1)
        return [(round(100 * place / steps, 1), 100 - take.percent) for place, take in enumerate(self.takes)]

    @property
    def description(self) -> str:
        return f"Notes in place, oldest take first: {', '.join(f'{take.percent}%' for take in self.takes)}"


def chart_of(takes: QuerySet[Take]) -> Chart:
    marked = takes.filter(notes_marked__gt=0).defer("notation", "feedback")
    return Chart(list(marked.order_by("-created_at")[:CHARTED_TAKES])[::-1])


def students(classroom: Classroom, assignment: Assignment | None = None) -> QuerySet[Membership]:
    """Each with `done`, the number of assignments submitted to, and `recent`, their latest submissions."""
    submissions = Submission.objects.filter(assignment=assignment) if assignment else Submission.objects.all()
    recent = (
        submissions.select_related("take", "assignment")
        .defer("take__notation", "take__feedback", "assignment__notation")
        .annotate(remarks=Count("take__comments", filter=Q(take__comments__author=classroom.teacher_id)))
        .order_by("-take__created_at")
    )
    return (
        classroom.memberships.select_related("user")
        .annotate(done=Count("submissions__assignment", distinct=True))
        .prefetch_related(Prefetch("submissions", recent[:CHARTED_TAKES], to_attr="recent"))
        .order_by("user__username")
    )


def charted(memberships: Iterable[Membership]) -> list[tuple[Membership, Chart]]:
    """Takes memberships from `students`."""
    return [(member, Chart([entry.take for entry in reversed(vars(member)["recent"])])) for member in memberships]
