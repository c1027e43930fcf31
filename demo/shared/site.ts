import './site.css';

const PAGES = {
  'index.html': 'Rotate',
  'how.html': 'How it works',
  'compare.html': 'Compare',
  'board.html': 'Canvas board',
  'video.html': 'Video',
  'three.html': 'three.js',
  'pixi.html': 'PixiJS',
  'check.html': 'Check this device',
};

/** The page's element with this id, checked to be of this class. */
export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${type.name} with the id "${id}".`);
}

/** Explains a fault in the page's `#problem` element. With no argument, clears it. */
export function showProblem(problem?: unknown): void {
  byId('problem', HTMLElement).textContent = problem instanceof Error ? problem.message : String(problem ?? '');
}

export function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function addNavigation(): void {
  const current = location.pathname.split('/').pop() || 'index.html';
  const nav = document.createElement('nav');
  nav.ariaLabel = 'Pages';
  for (const [href, textContent] of Object.entries(PAGES)) {
    nav.append(
      Object.assign(document.createElement('a'), { href, textContent, ariaCurrent: href === current ? 'page' : null }),
    );
  }
  const header = document.createElement('header');
  header.append(Object.assign(document.createElement('strong'), { textContent: 'shear-rotate' }), nav);
  document.body.prepend(header);
}

addNavigation();
