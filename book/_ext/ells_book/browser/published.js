// What the site holds at this moment, whatever the browser has cached.

/** The folder of JupyterLite. */
export const SITE = new URL("../../", import.meta.url);

/** Fetch a file of the site. This also renews the browser's cache, which JupyterLite reads. */
export async function fetchFresh(path) {
  const response = await fetch(new URL(path, SITE), { cache: "no-cache" });
  return response.ok ? response.text() : null;
}

/** Return the text of one of the book's files, or null if the book has no such file. */
export function fetchFile(path) {
  return fetchFresh(`files/${path.split("/").map(encodeURIComponent).join("/")}`);
}

export async function fetchEdition() {
  return JSON.parse(await fetchFresh("edition.json"));
}
