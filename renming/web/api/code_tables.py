from renming.web.api.blueprint import ApiBlueprint

blueprint = ApiBlueprint("code_tables_api", __name__, url_prefix="/api")
