from flask import Blueprint

blueprint = Blueprint("code_tables", __name__)
