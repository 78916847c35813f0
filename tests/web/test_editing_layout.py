from marshmallow import fields

from renming.service.records.schema import RecordSchema
from renming.web.pages.editing.layout import BOXES, GROUPS, SOURCES


def leaves(field, path):
    """Each text in the schema by its path, and whether its entry needs it."""
    if isinstance(field, fields.List):
        yield from leaves(field.inner, f"{path}.N")
    elif isinstance(field, fields.Nested):
        for name, inner in field.schema.fields.items():
            yield from leaves(inner, f"{path}.{name}".lstrip("."))
    else:
        yield path, field.required


IN_SCHEMA = dict(leaves(fields.Nested(RecordSchema), ""))
IN_ROWS = {group.path("N", box): box for group in GROUPS.values() for box in group.boxes}


def test_the_form_has_a_box_for_every_field_and_no_other():
    assert {*BOXES, f"{SOURCES.path}.N", *IN_ROWS} == IN_SCHEMA.keys()


def test_a_row_marks_as_required_what_the_schema_requires():
    marked = {path: box.required for path, box in IN_ROWS.items() if box.path}
    assert marked == {path: IN_SCHEMA[path] for path in marked}
