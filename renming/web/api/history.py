from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("history_api", __name__, url_prefix="/api")
