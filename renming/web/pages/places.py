"""What templates need in order to draw maps and to say where a native place is."""

from flask import Blueprint

from renming.web import maps

blueprint = Blueprint("places", __name__)
blueprint.add_app_template_global(maps.project, "project")
blueprint.add_app_template_global(maps.view, "map_view")
blueprint.add_app_template_global(maps.outline, "map_outline")
