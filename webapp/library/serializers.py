from typing import Any

from rest_framework import serializers

from webapp.library.forms import LAST_REVISION
from webapp.library.models import Revision, Song, Visibility
from webapp.library.search import MAX_QUERY_LENGTH, SHELVES

MOST_CLASSES = 500


def _notation(**options: Any) -> serializers.CharField:
    return serializers.CharField(trim_whitespace=False, allow_blank=True, **options)


def _term(help_text: str = "") -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=MAX_QUERY_LENGTH, help_text=help_text)


class SongSummarySerializer(serializers.ModelSerializer[Song]):
    url = serializers.CharField(source="get_absolute_url", read_only=True, help_text="The song's page.")
    owner = serializers.CharField(read_only=True, allow_null=True, help_text="null for a starter song.")

    class Meta:
        model = Song
        fields = read_only_fields = [
            *("slug", "url", "title", "composer", "form", "raga", "tala"),
            *("owner", "credit", "visibility", "revision", "updated_at"),
        ]


class SongSerializer(SongSummarySerializer):
    class Meta:
        model = Song
        fields = read_only_fields = [*SongSummarySerializer.Meta.fields, "notation"]


class SongSearchSerializer(serializers.Serializer[Any]):
    shelf = serializers.ChoiceField(list(filter(None, SHELVES)), required=False)
    q = _term("Words to look for in every field.")
    title = _term()
    raga = _term("In any spelling, or a mela number.")
    tala = _term()
    composer = _term()
    form = _term()
    phrase = _term("Svaras in a row, in any octave and rhythm.")


class NewSongSerializer(serializers.Serializer[Any]):
    notation = _notation(required=False, help_text="Kuzhal notation, which may have mistakes.")
    copy_of = serializers.SlugField(required=False, help_text="A song to credit, and to take the notation from.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not attrs:
            raise serializers.ValidationError("Give the notation, or the slug of a song to copy as copy_of.")
        return attrs


class BaseRevisionSerializer(serializers.Serializer[Any]):
    base_revision = serializers.IntegerField(
        min_value=0, max_value=LAST_REVISION, help_text="The revision that the change began from."
    )


class SongEditSerializer(BaseRevisionSerializer):
    notation = _notation()


class SharingSerializer(serializers.Serializer[Any]):
    visibility = serializers.ChoiceField(Visibility.choices)
    classes = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**63 - 1),
        max_length=MOST_CLASSES,
        default=list,
        help_text="The ids of classes that you teach or belong to.",
    )


class RevisionSummarySerializer(serializers.ModelSerializer[Revision]):
    class Meta:
        model = Revision
        fields = read_only_fields = ["number", "remark", "created_at"]


class RevisionSerializer(RevisionSummarySerializer):
    class Meta:
        model = Revision
        fields = read_only_fields = [*RevisionSummarySerializer.Meta.fields, "notation"]
