"""The shipped nginx configuration, with TLS, on loopback ports of a test's own."""

import subprocess

from tests import needs
from tests.system.processes import ROOT, free_port, is_listening


def put_nginx_before(site):
    """Start nginx, and make it the site's address. Call this before the site is served."""
    folder, tls_port, site.plain_port = site.folder / "nginx", free_port(), free_port()
    folder.mkdir()
    site.certificate, key = str(folder / "site.pem"), str(folder / "site.key")
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", site.certificate, "-keyout", key]
    subprocess.run([needs.program("openssl"), *request.split(), *files], capture_output=True)
    servers = (ROOT / "deploy/nginx.conf").read_text()
    for shipped, own in {
        "listen 80": f"listen 127.0.0.1:{site.plain_port}",
        "listen 443": f"listen 127.0.0.1:{tls_port}",
        "127.0.0.1:8000": f"127.0.0.1:{site.port}",
        "/etc/ssl/certs/lab.example.org.pem": site.certificate,
        "/etc/ssl/private/lab.example.org.key": key,
    }.items():
        assert shipped in servers
        servers = servers.replace(shipped, own)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ access_log off; {temporary} {servers} }}"
    )
    command = [needs.program("nginx", "/usr/sbin/nginx"), "-e", "stderr", "-c", "nginx.conf"]
    site.start("nginx", *command, "-p", folder).wait_until(lambda: is_listening(tls_port))
    site.url = site.env["LABAPP_SITE_URL"] = f"https://127.0.0.1:{tls_port}"
    site.env["LABAPP_TRUSTED_PROXIES"] = "127.0.0.1"
    site.env["REQUESTS_CA_BUNDLE"] = site.env["SSL_CERT_FILE"] = site.certificate
