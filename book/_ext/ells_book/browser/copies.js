// A file that a reader has saved hides the book's file of that name. When the book's changes,
// the reader's moves aside, to a name such as "lemma (your copy).ipynb".
import { fetchFile } from "./published.js";

/** Version 0.1.0 of the site gave each edition a storage of its own. */
const EARLIER_STORAGE = /^ells [0-9a-f]{12}$/;

function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function storageNames() {
  return (await indexedDB.databases()).map(({ name }) => name);
}

async function filesIn(storage) {
  const database = await resultOf(indexedDB.open(storage));
  try {
    if (!database.objectStoreNames.contains("files")) {
      return [];
    }
    const entries = await resultOf(database.transaction("files").objectStore("files").getAll());
    return entries.filter(({ type }) => type !== "directory");
  } finally {
    database.close();
  }
}

/** The build marks each notebook with a digest of its source. */
function editionOf(notebook) {
  return notebook.metadata?.ells_edition;
}

export class Copies {
  /** The path of each copy that was made, by the path of its original. */
  made = new Map();

  constructor(contents, storage) {
    this.contents = contents;
    this.storage = storage;
  }

  /** Return the files that the reader has saved or dropped. */
  async stored() {
    return (await storageNames()).includes(this.storage) ? filesIn(this.storage) : [];
  }

  /** Save a file beside its original, under a name that is free. */
  async keep(file) {
    const [, stem, extension] = file.path.match(/^(.*?)(\.[^./]*|)$/);
    let path = `${stem} (your copy)${extension}`;
    for (let number = 2; await this.#exists(path); number += 1) {
      path = `${stem} (your copy ${number})${extension}`;
    }
    await this.#save(path, file);
    if (!this.made.has(file.path)) {
      this.made.set(file.path, path);
    }
  }

  async makeWayForNewNotebooks() {
    const notebooks = (await this.stored()).filter(({ type }) => type === "notebook");
    const makeWay = async (file) => {
      const published = await fetchFile(file.path);
      if (published && editionOf(JSON.parse(published)) !== editionOf(file.content)) {
        await this.keep(file);
        await this.contents.delete(file.path);
      }
    };
    await Promise.all(notebooks.map(makeWay));
  }

  /** Copy each file once, the newest first. The storage stays, as an open tab may still use it. */
  async fetchFromEarlierStorages() {
    const found = [];
    for (const storage of (await storageNames()).filter((name) => EARLIER_STORAGE.test(name))) {
      for (const file of await filesIn(storage)) {
        found.push({ file, key: `${storage} ${file.path}` });
      }
    }
    found.sort((a, b) => b.file.last_modified.localeCompare(a.file.last_modified));
    for (const { file, key } of found) {
      if (localStorage.getItem(key) === file.last_modified) {
        continue;
      }
      if (await this.#exists(file.path)) {
        await this.keep(file);
      } else {
        await this.#save(file.path, file);
      }
      localStorage.setItem(key, file.last_modified);
    }
  }

  #exists(path) {
    return this.contents.get(path, { content: false }).then(Boolean, () => false);
  }

  async #save(path, { type, format, content }) {
    const folder = path.split("/").slice(0, -1).join("/");
    if (!(await this.#exists(folder))) {
      await this.#save(folder, { type: "directory", format: "json" });
    }
    await this.contents.save(path, { type, format, content });
  }
}
