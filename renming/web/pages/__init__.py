"""The pages. They are complete as the server sends them; scripts only add to them."""

from flask import Flask

from renming.indexer.identifiers import identifier_link
from renming.indexer.languages import language_of
from renming.web.labels import label_of
from renming.web.languages import translated
from renming.web.pages import (
    about,
    account,
    api_docs,
    bibliography,
    crawling,
    editing,
    guide,
    imports,
    linking,
    reading,
    waiting,
)
from renming.web.pages.admin import code_tables, staff, upkeep
from renming.web.pages.common import choices, dates, offers, repeats, values, wording
from renming.web.pages.duplicates import merging, review, splitting
from renming.web.pages.editing import places
from renming.web.pages.items import collections
from renming.web.pages.items import editing as item_editing
from renming.web.pages.items import history as item_history
from renming.web.pages.items import loading as item_loading
from renming.web.pages.items import names as item_names
from renming.web.pages.items import page as items
from renming.web.pages.items import queue as item_queue
from renming.web.pages.person import history
from renming.web.pages.person import page as person
from renming.web.pages.search import page as search
from renming.web.pages.search import tips
from renming.web.pages.statistics import dashboard, reports
from renming.web.pages.ties import editing as tie_editing
from renming.web.pages.ties import kinds, networks, paths, sentences

BLUEPRINTS = (
    search.blueprint,
    tips.blueprint,
    person.blueprint,
    kinds.blueprint,
    networks.blueprint,
    paths.blueprint,
    tie_editing.blueprint,
    editing.blueprint,
    history.blueprint,
    merging.blueprint,
    splitting.blueprint,
    review.blueprint,
    account.blueprint,
    staff.blueprint,
    code_tables.blueprint,
    items.blueprint,
    item_editing.blueprint,
    item_names.blueprint,
    item_queue.blueprint,
    item_history.blueprint,
    collections.blueprint,
    item_loading.blueprint,
    upkeep.blueprint,
    imports.blueprint,
    waiting.blueprint,
    linking.blueprint,
    reading.blueprint,
    api_docs.blueprint,
    dashboard.blueprint,
    reports.blueprint,
    bibliography.blueprint,
    about.blueprint,
    crawling.blueprint,
    guide.blueprint,
    places.blueprint,
)

# Open to every template and macro, under their own names.
FILTERS = (
    translated,
    values.by_type,
    values.recorded,
    language_of,
    dates.western_date,
    dates.year,
    values.percent,
    values.web_address,
    values.media_address,
    values.local_time,
    values.staff_name,
)
GLOBALS = (
    choices.code_choices,
    choices.is_typed_in,
    values.code_label,
    values.code_gloss,
    values.place_gloss,
    dates.lifespan,
    dates.year,
    dates.year_span,
    identifier_link,
    label_of,
    offers.holds,
    offers.is_offered,
    repeats.usual,
    repeats.runs,
    repeats.usual_ground,
    repeats.shared_grounds,
    repeats.other_grounds,
    sentences.tie_sentence,
    sentences.original_sentence,
    sentences.relation_words,
    wording.kind_name,
    wording.kind_names,
    wording.field_name,
    wording.verdict_name,
)


def init_app(app: Flask) -> None:
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters.update({each.__name__: each for each in FILTERS})
    app.jinja_env.globals.update({each.__name__: each for each in GLOBALS})
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
