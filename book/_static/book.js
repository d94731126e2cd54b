// A search result's excerpt is fetched from its page, which a browser forbids in a local folder.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
