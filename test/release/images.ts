// Carries out Dockerfiles with no Docker engine. An image is a folder that stands for `/`, and
// this machine's Node stands for the base image's. What is not understood here is refused.
import { existsSync, statSync } from 'node:fs';
import { chown, copyFile, mkdir, mkdtemp, chmod, readFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { copyFiles, filesIn, run, userEnv } from './shell.js';

/** The base image's user `node`. Only root can start a process as another user. */
export const nodeUser = process.getuid() === 0 ? { uid: 1000, gid: 1000 } : undefined;

export async function makeUserFolder(folder) {
  await mkdir(folder, { recursive: true });
  if (nodeUser) await chown(folder, nodeUser.uid, nodeUser.gid);
}

/** Copies what .dockerignore lets Docker see. */
export async function makeContext(source, context) {
  const lines = linesOf(await readFile(join(source, '.dockerignore'), 'utf8'));
  const ignored = lines.map((line) => {
    if (!/^(\*\*\/)?[\w./-]*\*?[\w./-]+$/.test(line)) throw new Error(`Unknown pattern: ${line}`);
    const parts = { '**/': '(.*/)?', '*': '[^/]*', '.': '\\.' };
    return new RegExp(`^${line.replace(/\*\*\/|[*.]/g, (part) => parts[part])}(/|$)`);
  });
  const seen = filesIn(source).filter((file) => !ignored.some((pattern) => pattern.test(file)));
  await copyFiles(seen, source, context);
}

function linesOf(text) {
  const lines = text.replaceAll('\\\n', '').split('\n');
  return lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('#'));
}

export function parseDockerfile(text) {
  const stages = [];
  for (const line of linesOf(text)) {
    const [, instruction, rest] = /^(\w+)\s+(.*)$/.exec(line);
    if (instruction === 'FROM') {
      const [, base, name] = /^(\S+)(?: AS (\S+))?$/.exec(rest);
      stages.push({ base, name, steps: [] });
    } else {
      stages.at(-1).steps.push({ instruction, rest });
    }
  }
  return stages;
}

const fromFlag = /^--from=(\S+) /;

export class Builder {
  #stages = new Map();

  constructor(
    private readonly context,
    private readonly store,
  ) {}

  /** Resolves with the last stage. Like Docker, it builds equal stages once. */
  async build(dockerfile) {
    const named = new Map();
    let image;
    for (const { base, name, steps } of parseDockerfile(await readFile(dockerfile, 'utf8'))) {
      const inputs = [base, ...steps.map(({ rest }) => fromFlag.exec(rest)?.[1])];
      const key = JSON.stringify([base, steps, inputs.map((input) => named.get(input)?.root)]);
      image = this.#stages.get(key) ?? (await this.#buildStage(base, steps, named));
      this.#stages.set(key, image);
      if (name) named.set(name, image);
    }
    return image;
  }

  async #buildStage(base, steps, named) {
    await mkdir(this.store, { recursive: true });
    const root = await mkdtemp(join(this.store, 'stage-'));
    await chmod(root, 0o755);
    const parent = named.get(base);
    if (parent) await copyTree(parent.root, root);
    else await layBase(base, root);
    const image = { workdir: '/', env: {}, entrypoint: [], ...structuredClone(parent), root };
    for (const step of steps) await this.#carryOut(step, image, named);
    return image;
  }

  async #carryOut({ instruction, rest }, image, named) {
    switch (instruction) {
      case 'WORKDIR':
        image.workdir = posix.resolve(image.workdir, rest);
        return mkdir(join(image.root, image.workdir), { recursive: true });
      case 'COPY': {
        const stage = fromFlag.exec(rest)?.[1];
        const from = stage ? named.get(stage).root : this.context;
        return copyInto(image, from, rest.replace(fromFlag, '').split(/\s+/));
      }
      case 'RUN':
        if (/(^|[\s=>])\//.test(rest)) throw new Error(`This would leave the image: RUN ${rest}`);
        return run(['sh', '-c', rest], {
          cwd: join(image.root, image.workdir),
          env: { ...userEnv, ...image.env },
          ...(image.user && nodeUser),
        });
      case 'ENV':
        return Object.assign(image.env, Object.fromEntries(rest.split(/\s+/).map(nameAndValue)));
      case 'USER':
        return (image.user = rest);
      case 'EXPOSE':
        return (image.port = rest);
      case 'HEALTHCHECK':
        return (image.healthCheck = JSON.parse(/^(?:--\S+\s+)*CMD (.*)$/.exec(rest)[1]));
      case 'ENTRYPOINT':
        return (image.entrypoint = JSON.parse(rest));
      case 'CMD':
        return (image.command = JSON.parse(rest));
      default:
        throw new Error(`Unknown instruction: ${instruction}`);
    }
  }
}

function nameAndValue(pair) {
  return /^(\w+)=([^"'$]*)$/.exec(pair).slice(1);
}

async function layBase(base, root) {
  if (!/^node:\d+-slim$/.test(base)) throw new Error(`Unknown base image: ${base}`);
  await makeUserFolder(join(root, 'home/node'));
}

async function copyTree(from, to) {
  await mkdir(to, { recursive: true });
  await run(['cp', '-RPp', `${from}/.`, to]);
}

async function copyInto({ root, workdir }, from, paths) {
  const target = join(root, posix.resolve(workdir, paths.at(-1)));
  for (const source of paths.slice(0, -1).map((path) => join(from, path))) {
    if (statSync(source).isDirectory()) {
      await copyTree(source, target);
    } else {
      const intoFolder = paths.at(-1).endsWith('/') || existsSync(`${target}/`);
      const file = intoFolder ? join(target, posix.basename(source)) : target;
      await mkdir(dirname(file), { recursive: true });
      await copyFile(source, file);
    }
  }
}
