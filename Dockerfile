FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 LABAPP_DATA_DIR=/data

# Pins first, so that a change to the code reuses this layer.
COPY requirements.txt /source/
RUN pip install --no-cache-dir -r /source/requirements.txt
COPY . /source/
RUN pip install --no-cache-dir --no-deps /source \
    && rm -r /source \
    && useradd --create-home --uid 10001 labapp \
    && install -d -o labapp -g labapp -m 700 /data /backups

USER labapp
WORKDIR /home/labapp
VOLUME /data
EXPOSE 8000
CMD ["labapp", "serve", "--host", "0.0.0.0"]
