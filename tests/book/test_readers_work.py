"""JupyterLite keeps a reader's work through a reload and a new edition. No kernel is needed."""

from jupyterlite import open_notebook

# What version 0.1.0 of the site stored for a file, in a storage named after the edition.
STORE_AS_RELEASED = """([storage, path, type, format, content, last_modified]) =>
    new Promise(resolve => {
        const opening = indexedDB.open(storage, 2);
        opening.onupgradeneeded = () => opening.result.createObjectStore("files");
        opening.onsuccess = () => {
            const writing = opening.result.transaction("files", "readwrite");
            const name = path.split("/").pop();
            const file = {name, path, type, format, content, last_modified, writable: true};
            writing.objectStore("files").put(file, path);
            writing.oncomplete = () => resolve(opening.result.close());
        };
    })"""


def test_a_reload_brings_back_the_notebook_with_its_last_edit(reader, published):
    notebook = open_notebook(reader, published, "book/changed.ipynb")
    notebook.open("same.ipynb")
    notebook.edit("the same", "edited")
    notebook.reload()
    assert notebook.path() == "book/same.ipynb"
    assert notebook.sources() == ["print('edited in both')"]


def test_a_new_edition_gives_the_new_notebook_and_keeps_the_readers_files(
    reader, published, editions, tmp_path
):
    (tmp_path / "week.csv").write_text("1,2,3")
    notebook = open_notebook(reader, published, "book/same.ipynb")
    notebook.drop(tmp_path / "week.csv")
    notebook.edit("the same", "edited")
    notebook.wait_until_saved("edited")
    notebook.open("changed.ipynb")
    notebook.edit("first notebook", "my notebook")
    notebook.wait_until_saved("my notebook")
    notebook.tab.close()

    editions.publish("second")
    notebook = open_notebook(reader, published, "book/changed.ipynb")
    assert "second notebook" in notebook.sources()[0]
    notebook.tab.get_by_role("button", name="Open your copy").click()
    notebook.wait_until_open("changed (your copy).ipynb")
    assert "my notebook" in notebook.sources()[0]
    assert notebook.read("book/week.csv") == "1,2,3"

    notebook.reload()
    names = {"changed.ipynb", "changed (your copy).ipynb", "same.ipynb", "week.csv"}
    assert notebook.names("book") == names
    notebook.open("same.ipynb")
    assert notebook.sources() == ["print('edited in both')"]


def test_files_from_the_released_site_come_along_once(reader, published):
    mine = {"cells": [], "metadata": {"title": "mine"}, "nbformat": 4, "nbformat_minor": 5}
    tab = reader.new_page()
    tab.goto(f"{published}/index.html")
    for file in [
        ["ells 0123456789ab", "book/week.csv", "file", "text", "older", "2026-01-01"],
        ["ells ba9876543210", "book/week.csv", "file", "text", "newer", "2026-02-01"],
        ["ells ba9876543210", "book/same.ipynb", "notebook", "json", mine, "2026-02-01"],
        ["ells ba9876543210", "shop/a/b.xlsx", "file", "base64", "Ynl0ZXM=", "2026-02-01"],
    ]:
        tab.evaluate(STORE_AS_RELEASED, file)

    notebook = open_notebook(reader, published, "book/same.ipynb")
    assert notebook.sources() == ["print('the same in both')"]
    assert "mine" in notebook.read("book/same (your copy).ipynb")
    assert notebook.read("book/week.csv") == "newer"
    assert notebook.read("book/week (your copy).csv") == "older"
    assert (notebook.names("shop"), notebook.read("shop/a/b.xlsx")) == ({"a"}, "bytes")

    names = notebook.names("book")
    notebook.reload()
    assert notebook.names("book") == names


def test_after_a_rebuild_make_serve_shows_the_new_page_and_notebook(reader, editions):
    editions.publish("first")
    with editions.make_serve() as address:
        for edition in ("first", "second"):
            editions.publish(edition)
            notebook = open_notebook(reader, address, "book/changed.ipynb")
            assert f"{edition} notebook" in notebook.sources()[0]
            notebook.tab.goto(f"{address}/index.html")
            assert notebook.tab.inner_text("p") == f"{edition} page"
