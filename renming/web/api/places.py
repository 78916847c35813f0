from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("places_api", __name__, url_prefix="/api")
