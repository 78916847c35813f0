from flask import Blueprint

blueprint = Blueprint("stats", __name__)
