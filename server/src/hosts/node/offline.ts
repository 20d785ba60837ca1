export function isOffline(env: NodeJS.ProcessEnv = process.env): boolean {
  return !['', '0', 'false'].includes(env.FSH_OFFLINE ?? '');
}
