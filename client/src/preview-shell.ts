// The webview's own document, into which its script puts each page.
import * as vscode from 'vscode';

/** Nothing can run or load but the extension's one script, and the images that a page holds itself. */
export function loadShell(webview: vscode.Webview, extension: vscode.Uri): void {
  const media = vscode.Uri.joinPath(extension, 'media');
  const script = webview.asWebviewUri(vscode.Uri.joinPath(media, 'preview.js')).toString();
  const nonce = [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(16)).join('');
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [media] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<style id="fsh-style" nonce="${nonce}"></style>
</head>
<body><div id="fsh-page" class="live"><p>Drawing the preview…</p></div><script nonce="${nonce}" src="${script}"></script></body>
</html>`;
}

/** Of a document from the server, where these tags can only be its own. */
export function partsOf(html: string): { style: string; body: string } {
  const inside = (tag: string): string =>
    html.slice(html.indexOf(`<${tag}>`) + `<${tag}>`.length, html.lastIndexOf(`</${tag}>`));
  return { style: inside('style'), body: inside('body') };
}
