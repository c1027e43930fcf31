import { byId } from '../shared/site.js';

/** The photos that were opened together, and the menu that says which of them is on the stage. */
export class BatchMenu {
  files: File[] = [];
  readonly #menu = byId('photos', HTMLSelectElement);

  constructor(onChoice: (file: File) => unknown) {
    this.#menu.addEventListener('change', () => onChoice(this.files[this.#menu.selectedIndex]!));
  }

  show(files: File[], current: unknown): void {
    this.files = files;
    this.#menu.replaceChildren(...files.map((file) => new Option(file.name, '', false, file === current)));
    byId('batch', HTMLElement).hidden = files.length < 2;
    for (const format of ['JPEG', 'PNG']) {
      const label = files.length < 2 ? `Save ${format}` : `Save ${files.length} as ${format}`;
      byId(format.toLowerCase(), HTMLButtonElement).textContent = label;
    }
  }
}
