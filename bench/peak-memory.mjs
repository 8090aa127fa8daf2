import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

function treeKilobytes(pid) {
  try {
    const own = Number(
      /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0,
    );
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + treeKilobytes(child), own);
  } catch {
    // It ended between two reads.
    return 0;
  }
}

/**
 * The most megabytes that a command and all its child processes held at once, or NaN outside Linux.
 * Shared pages count once for each process.
 */
export function peakMemory(cwd, program, args, sampleMs = 5) {
  if (process.platform !== 'linux') return Promise.resolve(Number.NaN);
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, stdio: 'ignore' });
    let peak = 0;
    const sampler = setInterval(() => {
      peak = Math.max(peak, treeKilobytes(child.pid));
    }, sampleMs);
    child.on('error', reject).on('close', (status) => {
      clearInterval(sampler);
      if (status === 0 || status === 1) resolve((peak * 1024) / 1e6);
      else reject(new Error(`${program} ${args.join(' ')} exited with ${status}`));
    });
  });
}
