// VS Code applies its network settings to extensions, but not to the processes that they start.

export interface HttpSettings {
  get<T>(name: string): T | undefined;
}

/** The variables by which the server learns of the `http` settings. */
export function networkEnvironment(http: HttpSettings): Record<string, string> {
  const proxy = http.get<string>('proxySupport') === 'off' ? undefined : http.get<string>('proxy')?.trim();
  const exempt = http.get<string[]>('noProxy')?.join(',');
  return {
    ...(proxy && { HTTPS_PROXY: proxy }),
    // The lower-case variable wins, so one that the editor inherited would hide the setting.
    ...(exempt && { NO_PROXY: exempt, no_proxy: exempt }),
    ...(http.get<boolean>('systemCertificates') === false && { FSH_SYSTEM_CERTIFICATES: '0' }),
  };
}
