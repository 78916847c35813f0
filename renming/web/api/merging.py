from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("merging_api", __name__, url_prefix="/api")
