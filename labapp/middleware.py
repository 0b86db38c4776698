from django.http import HttpResponsePermanentRedirect
from django.middleware import common


class _SameRequestRedirect(HttpResponsePermanentRedirect):
    status_code = 308


class CommonMiddleware(common.CommonMiddleware):
    # After a 301, a client turns a POST that lacked its slash into a GET, whose 200 looks saved.
    response_redirect_class = _SameRequestRedirect
