from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("duplicates_api", __name__, url_prefix="/api")
