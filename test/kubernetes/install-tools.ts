import { delimiter } from 'node:path';
import { fromCondaForge } from '../support/conda-forge.ts';

const PACKAGES = ['kubernetes-server=1.34', 'kubernetes-client=1.34', 'etcd', 'docker-compose'];

/** Puts the programs first on the checks' PATH. */
export default function installTools() {
  process.env.PATH = [fromCondaForge('kubernetes', PACKAGES), process.env.PATH].join(delimiter);
}
