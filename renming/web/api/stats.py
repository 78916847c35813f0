from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("stats_api", __name__, url_prefix="/api")
