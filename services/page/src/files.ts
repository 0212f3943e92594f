// What a server sends of the page: all of it lies in the package.
import { createRequire } from 'node:module';
import type { Example } from './reading-types.ts';

export interface PageFile {
  /** As in a URL. */
  route: string;
  contentType: string;
  path: string;
}

const FILES = [
  ['/', 'index.html', 'text/html; charset=utf-8'],
  ['/page.js', 'page.js', 'text/javascript; charset=utf-8'],
  ['/page.css', 'page.css', 'text/css; charset=utf-8'],
  ['/icon.svg', 'icon.svg', 'image/svg+xml'],
];

const EXAMPLES: Example[] = [
  {
    name: 'class',
    title: 'Seat a class',
    about: '24 pupils each name up to three friends. Which tables of four meet the most wishes?',
    fileName: 'wishes.csv',
    options: { pairs: true, minSize: 4, maxSize: 4, apart: [['Alder', 'Birch']], payoff: 'none', best: 5 },
  },
  {
    name: 'carriers',
    title: 'Share delivery costs',
    about: 'Seven carriers can share lorries. Who should drive together, and what should each pay?',
    fileName: 'costs.csv',
    options: { missing: 'forbidden', best: 5 },
  },
  {
    name: 'rides',
    title: 'Pool rides',
    about: '300 commuters could share cars in about 2,000 ways. Which are cheapest, and at what fares?',
    fileName: 'rides.csv',
    options: { missing: 'forbidden' },
  },
  {
    name: 'network',
    title: 'Find communities',
    about: 'Twelve teams work with one another. Which belong together?',
    fileName: 'links.csv',
    options: { modularity: true },
  },
  {
    name: 'parliament',
    title: 'Weigh a vote',
    about: 'Six parties share 150 seats. How much power does each really have?',
    fileName: 'seats.csv',
    options: { quota: 'majority' },
  },
];

function pathOf(fileName: string): string {
  return createRequire(import.meta.url).resolve(`#page/${fileName}`);
}

export function pageFiles(): { files: PageFile[]; examples: (Example & { path: string })[] } {
  return {
    files: FILES.map(([route, fileName, contentType]) => ({ route, contentType, path: pathOf(fileName) })),
    examples: EXAMPLES.map((example) => ({ ...example, path: pathOf(example.fileName) })),
  };
}
