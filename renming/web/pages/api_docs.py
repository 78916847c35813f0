from flask import Blueprint

blueprint = Blueprint("api_docs", __name__)
