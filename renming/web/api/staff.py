from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("staff_api", __name__, url_prefix="/api")
